/* The ROMs of one cartridge: found, given or patched. For cartridge.c alone. */
#ifndef HOSTS_CARTRIDGE_ROMS_H
#define HOSTS_CARTRIDGE_ROMS_H

#include "drivers/setup.h"
#include "roms-manifest/image.h"

typedef struct rom_slot {
    rom_image image;
    const manifest_rom *known;
    bool given, patched, noticed;
} rom_slot;

/* Lays the bytes over the image, which is FFh where there was none. What lies beyond the ROM's
 * largest size is left out. */
bool rom_slot_patch(rom_slot *slot, const msx_rom_info *info, const setup_patch *patch,
                    msx_error *error);

/* Whether the image is one that another machine would not find for itself. */
bool rom_slot_is_own(const rom_slot *slot, const char *device, const char *key);

#endif
