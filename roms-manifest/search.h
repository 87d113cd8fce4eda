/* Finding a known ROM by its hash, whatever its file is called. */
#ifndef ROMS_SEARCH_H
#define ROMS_SEARCH_H

#include "roms-manifest/image.h"

/* Looks at a file, or in a folder and its subfolders. What cannot be read is passed over. */
bool rom_search_in(rom_image *image, const char *place, const manifest_rom *rom);

/* Looks in each of the usual places. `installed` is the product's own data folder, or NULL. */
bool rom_search(rom_image *image, const char *installed, const manifest_rom *rom);

/* Reads what the user named: a file or archive with any image within the sizes, or a folder that
 * has the known ROM. `known` may be NULL. */
bool rom_open_given(rom_image *image, const char *path, const manifest_rom *known, size_t min_size,
                    size_t max_size, msx_error *error);

bool rom_is_folder(const char *path);

#endif
