/* `moonsound rom`: picks list, add or build, with its arguments. */
#ifndef HOSTS_CLI_COMMANDS_ROM_H
#define HOSTS_CLI_COMMANDS_ROM_H

/* argv[0] is "rom". Returns the exit status. */
int rom_command(int argc, char **argv);

#endif
