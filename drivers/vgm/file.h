/* A log's bytes in memory, unpacked if they were gzipped. */
#ifndef DRIVERS_VGM_FILE_H
#define DRIVERS_VGM_FILE_H

#include "input/input.h"
#include "util/little_endian.h"

typedef struct vgm_file {
    uint8_t *bytes; /* the caller's to free, even after a failure */
    size_t size;
    const char *gzip_flaw; /* NULL, or why unpacking ended early: "cut short" or "damaged" */
} vgm_file;

bool vgm_file_recognise(const uint8_t *head, size_t size);

/* Succeeds only if what it read starts as a log does. */
bool vgm_file_read(vgm_file *file, input *source, msx_error *error);

#endif
