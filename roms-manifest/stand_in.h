/* The free image that is used when a known ROM is not found. Its bytes depend on the SoundFont, so
 * it is recognised by its notice, not by a hash. */
#ifndef ROMS_STAND_IN_H
#define ROMS_STAND_IN_H

#include "roms-manifest/image.h"

/* Maps the file, if it is a plain stand-in of this ROM's size. Changes stay in memory. */
bool rom_stand_in_map(rom_image *image, const char *path, const manifest_rom *rom);

bool rom_image_is_stand_in(const rom_image *image);

/* Reads only the notice. */
bool rom_file_is_stand_in(int file);

#endif
