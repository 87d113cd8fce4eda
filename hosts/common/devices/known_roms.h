/* The manifest that comes with the product. */
#ifndef HOSTS_COMMON_DEVICES_KNOWN_ROMS_H
#define HOSTS_COMMON_DEVICES_KNOWN_ROMS_H

#include "roms-manifest/image.h"

/* Free it with manifest_free. */
manifest *known_roms_load(msx_error *error);

/* Finds the ROM's free stand-in: the user's own, or else the installed one. */
bool known_roms_stand_in(rom_image *image, const manifest_rom *rom);

#endif
