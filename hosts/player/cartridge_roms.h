/* The ROMs of one cartridge: found, given or patched. For cartridge.c alone. */
#ifndef HOSTS_PLAYER_CARTRIDGE_ROMS_H
#define HOSTS_PLAYER_CARTRIDGE_ROMS_H

#include "hosts/player/cartridge.h"
#include "roms-manifest/image.h"

typedef struct rom_slot {
    const msx_rom_info *info;
    const char *device;
    rom_image image;
    const manifest_rom *known;
    bool given, noticed;
    bool standing_in;     /* the free image, for want of the known ROM */
    bool own_base;        /* what lies under the patches is the user's own image */
    setup_patch *patches; /* their bytes are the image's */
    size_t patch_count;
} rom_slot;

/* Whether the path is that of the known ROM's stand-in, here or on the machine that it came from.
 * If it is here, it becomes the image. */
bool rom_slot_take_named_stand_in(rom_slot *slot, const char *path);

/* Takes the known ROM if it is found, or else a stand-in: the one it has, or the usual one. */
void rom_slot_search(rom_slot *slot);

/* Lays those that are for this ROM over the image, which is FFh or 0 where there was none. What
 * lies beyond the ROM's largest size is left out. Call it once. */
bool rom_slot_patch(rom_slot *slot, const setup_patch *patches, size_t count, msx_error *error);

/* As cartridge_own_rom. */
void rom_slot_visit_own(const rom_slot *slot, rom_part_visitor visit, void *context);

/* What to tell a user whose program plays from this ROM. False if there is nothing to tell. */
bool rom_slot_notice(const rom_slot *slot, msx_error *line);

void rom_slot_free(rom_slot *slot);

#endif
