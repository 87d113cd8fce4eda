/* A ROM's bytes, from a plain or gzipped file or an archive. */
#ifndef ROMS_IMAGE_H
#define ROMS_IMAGE_H

#include "roms-manifest/manifest.h"

typedef struct rom_image {
    uint8_t *data; /* NULL when there is no image */
    size_t size;
    char *path;   /* absolute */
    char *member; /* its name in the archive at that path, or NULL */
    bool mapped;  /* else allocated */
} rom_image;

typedef struct rom_wish {
    size_t min_size, max_size;
    /* Picks among an archive's files of such a size. May be NULL. */
    bool (*is_known)(const rom_image *image, const void *context);
    const void *context;
} rom_wish;

/* `known` may be NULL. */
rom_wish rom_wish_for(const manifest_rom *known, size_t min_size, size_t max_size);

/* Reads any image within the sizes. A pipe will do. */
bool rom_image_read(rom_image *image, const char *path, const rom_wish *wish, msx_error *error);

/* Reads a regular file of `file_size` bytes only if it is this ROM. Others are seldom unpacked or
 * hashed. Of the archives, it takes only zips, as only they list each member's CRC-32 in one place.
 */
bool rom_image_read_known(rom_image *image, const char *path, uint64_t file_size,
                          const manifest_rom *rom);

/* Compares the size, the CRC-32 and the SHA-1. */
bool rom_image_is(const rom_image *image, const manifest_rom *rom);

/* Leaves it empty. */
void rom_image_free(rom_image *image);

#endif
