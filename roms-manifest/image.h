/* A ROM's bytes, from a plain or gzipped file. */
#ifndef ROMS_IMAGE_H
#define ROMS_IMAGE_H

#include "roms-manifest/manifest.h"

typedef struct rom_image {
    uint8_t *data; /* NULL when there is no image */
    size_t size;
    char *path;  /* absolute */
    bool mapped; /* else allocated */
} rom_image;

/* Reads any image within the sizes, without hashing it. A pipe will do. */
bool rom_image_read(rom_image *image, const char *path, size_t min_size, size_t max_size,
                    msx_error *error);

/* Reads a regular file of `file_size` bytes only if it is this ROM. Most others cost no more than
 * a look at their size or their gzip trailer. */
bool rom_image_read_known(rom_image *image, const char *path, uint64_t file_size,
                          const manifest_rom *rom);

/* Compares the size, the CRC-32 and the SHA-1. */
bool rom_image_is(const rom_image *image, const manifest_rom *rom);

/* Leaves it empty. */
void rom_image_free(rom_image *image);

#endif
