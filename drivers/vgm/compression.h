/* A log's compressed PCM blocks: codes of a few bits, each for a value or for a difference. */
#ifndef DRIVERS_VGM_COMPRESSION_H
#define DRIVERS_VGM_COMPRESSION_H

#include "drivers/vgm/command.h"

enum { VGM_COMPRESSION_METHODS = 2 };

/* The latest table for each method, in the log's own bytes. Starts as zeros. */
typedef struct vgm_code_tables {
    struct vgm_code_table {
        const uint8_t *values;
        size_t count;
        unsigned value_bits, code_bits;
    } for_method[VGM_COMPRESSION_METHODS];
} vgm_code_tables;

void vgm_code_tables_take(vgm_code_tables *tables, const vgm_command *table);

/* The most bytes that vgm_unpack makes of a block. */
size_t vgm_unpacked_size(const vgm_command *block);

/* Returns how many bytes it made. If that is not the whole block, it sets `flaw` to the reason. */
size_t vgm_unpack(const vgm_command *block, const vgm_code_tables *tables, uint8_t *bytes,
                  const char **flaw);

#endif
