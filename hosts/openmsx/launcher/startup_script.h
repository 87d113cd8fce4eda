/* The script in openMSX's user folder that inserts the cartridge however openMSX is started. */
#ifndef HOSTS_OPENMSX_LAUNCHER_STARTUP_SCRIPT_H
#define HOSTS_OPENMSX_LAUNCHER_STARTUP_SCRIPT_H

#include "msxbus/msx_plugin.h"

/* Both say what they did, and leave alone a file that they did not write. The variables are those
 * of environment.h; one with a NULL value is left out. */
bool startup_script_install(const msx_option *variables, size_t count, msx_error *error);
bool startup_script_uninstall(msx_error *error);

#endif
