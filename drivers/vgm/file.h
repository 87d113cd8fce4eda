/* A log's bytes in memory, unpacked if they were gzipped. */
#ifndef DRIVERS_VGM_FILE_H
#define DRIVERS_VGM_FILE_H

#include "drivers/input.h"

#define VGM_MAX_MIB 128

typedef struct vgm_file {
    uint8_t *bytes; /* the caller's to free, even after a failure */
    size_t size;
    const char *gzip_flaw; /* NULL, or why unpacking ended early: "cut short" or "damaged" */
} vgm_file;

bool vgm_file_recognise(const uint8_t *head, size_t size);

/* Succeeds only if what it read starts as a log does. */
bool vgm_file_read(vgm_file *file, input *source, msx_error *error);

static inline uint32_t vgm_u16(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8;
}

static inline uint32_t vgm_u32(const uint8_t *bytes)
{
    return vgm_u16(bytes) | vgm_u16(bytes + 2) << 16;
}

#endif
