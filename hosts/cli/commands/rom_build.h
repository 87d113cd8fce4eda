/* `moonsound rom build`: makes the free ROM. */
#ifndef HOSTS_CLI_COMMANDS_ROM_BUILD_H
#define HOSTS_CLI_COMMANDS_ROM_BUILD_H

#include "msxbus/msx_plugin.h"

/* `soundfont` is NULL for the default. After Ctrl-C it cleans up and ends the process. */
bool rom_build(const char *output, const char *soundfont, msx_error *error);

#endif
