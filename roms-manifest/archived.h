/* Choosing the ROM among an archive's files. */
#ifndef ROMS_ARCHIVED_H
#define ROMS_ARCHIVED_H

#include "input/archive.h"
#include "roms-manifest/image.h"

/* Takes a known ROM, or else the only image of the wished size. The image gets no path, and the
 * error does not name the archive. */
bool rom_image_from_archive(rom_image *image, const archive_source *source, const rom_wish *wish,
                            msx_error *error);

#endif
