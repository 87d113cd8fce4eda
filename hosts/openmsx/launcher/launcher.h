/* `moonsound openmsx`: starts the stock openMSX with the bridge in it. */
#ifndef HOSTS_OPENMSX_LAUNCHER_LAUNCHER_H
#define HOSTS_OPENMSX_LAUNCHER_LAUNCHER_H

/* argv[0] is the subcommand's name, then come our flags, and the rest are openMSX's arguments. The
 * process becomes openMSX, so that its exit status, signals and terminal are openMSX's own. Returns
 * an exit status only if that fails, after saying why, and for --install and --uninstall. */
int openmsx_command(int argc, char **argv);

#endif
