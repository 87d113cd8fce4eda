/* `moonsound rom add`: copies a known ROM to the user's folder. */
#ifndef HOSTS_CLI_COMMANDS_ROM_ADD_H
#define HOSTS_CLI_COMMANDS_ROM_ADD_H

#include "roms-manifest/manifest.h"

bool rom_add(const manifest *list, const char *path, msx_error *error);

/* The known ROM that is in this file, or NULL. */
const manifest_rom *rom_held_by(const manifest *list, const char *path);

#endif
