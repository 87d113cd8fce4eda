/* The VGM container, for writing: the header, waits, data blocks and tags. Errors show at the end.
 */
#ifndef HOSTS_VGM_FILE_H
#define HOSTS_VGM_FILE_H

#include "hosts/common/vgm_recorder.h"

enum { VGM_RATE = 44100, VGM_OPL4_ROM = 0x84, VGM_OPL4_SRAM = 0x87 };

typedef struct vgm_file {
    FILE *stream;
    uint64_t samples;
} vgm_file;

void vgm_file_begin(vgm_file *file, FILE *stream);
void vgm_file_wait_until(vgm_file *file, uint64_t sample);

/* `number` has the port above its low byte: 0 and 1 for the FM banks, 2 for the wave part. */
void vgm_file_write(vgm_file *file, unsigned chip, unsigned number, uint8_t value);

typedef struct vgm_block {
    uint8_t type;
    uint32_t memory_size, address, size;
    const uint8_t *bytes;
} vgm_block;

void vgm_file_block(vgm_file *file, unsigned chip, vgm_block block);

bool vgm_file_end(vgm_file *file, uint32_t clock, bool two_chips, vgm_labels labels,
                  msx_error *error);

#endif
