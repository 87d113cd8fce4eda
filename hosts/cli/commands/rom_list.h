/* `moonsound rom list`: shows the known cartridges, and where their ROMs are. */
#ifndef HOSTS_CLI_COMMANDS_ROM_LIST_H
#define HOSTS_CLI_COMMANDS_ROM_LIST_H

#include "roms-manifest/manifest.h"

/* `given` is the value of --rom, or NULL. */
bool rom_list(const manifest *list, const char *given, msx_error *error);

#endif
