/* The VGM container, for writing: the header, waits, data blocks and tags. Errors show at the end.
 */
#ifndef HOSTS_COMMON_VGM_VGM_FILE_H
#define HOSTS_COMMON_VGM_VGM_FILE_H

#include "drivers/vgm/kinds.h"
#include "hosts/common/vgm/vgm_recorder.h"

typedef struct vgm_file {
    FILE *stream;
    uint64_t samples;
    uint32_t clock_fields[VGM_KINDS]; /* the caller's to fill in */
} vgm_file;

typedef struct vgm_target {
    vgm_kind kind;
    unsigned chip; /* 0, or 1 for the second of its kind */
} vgm_target;

void vgm_file_begin(vgm_file *file, FILE *stream);
void vgm_file_wait_until(vgm_file *file, uint64_t sample);

/* `number` has the bank above its low byte. An OPL4's wave part is bank 2. */
void vgm_file_write(vgm_file *file, vgm_target target, unsigned number, uint8_t value);

typedef struct vgm_block {
    uint8_t type;
    uint32_t memory_size, address, size;
    const uint8_t *bytes;
} vgm_block;

void vgm_file_block(vgm_file *file, vgm_target target, vgm_block block);

bool vgm_file_end(vgm_file *file, vgm_labels labels, msx_error *error);

#endif
