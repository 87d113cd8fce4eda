/* The plugins and ROMs on this computer, for the player. */
#ifndef HOSTS_COMMON_DEVICES_INSTALLED_DEVICES_H
#define HOSTS_COMMON_DEVICES_INSTALLED_DEVICES_H

#include "hosts/player/cartridge_set.h"
#include "roms-manifest/image.h"

/* A ROM's name is a file or a folder. One that a program gives is relative to that program. */
extern const device_catalog installed_devices;

/* Whether the image is the user's own, which another computer would not find. It may hash it. */
bool installed_rom_is_users_own(const cartridge *owner, const cartridge_rom *rom);

/* Whether writing this file would destroy one of the set's ROMs. */
bool output_replaces_rom(const char *output, const cartridge_set *set);

/* The manifest that comes with the product. Free it with manifest_free. */
manifest *known_roms_load(msx_error *error);

/* Looks for the ROM in the usual places. */
bool known_roms_search(rom_image *image, const manifest_rom *rom);

/* Finds the ROM's free stand-in: the user's own, or else the installed one. */
bool known_roms_stand_in(rom_image *image, const manifest_rom *rom);

#endif
