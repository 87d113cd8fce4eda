/* The samples that 8nh commands and DAC streams play. A bank has the log's blocks of one type, end
 * to end. */
#ifndef DRIVERS_VGM_PCM_BANK_H
#define DRIVERS_VGM_PCM_BANK_H

#include "drivers/vgm/compression.h"
#include "input/buffer.h"

/* It is filled when the log is read, but a block counts only once playing has reached it. */
typedef struct vgm_pcm_bank {
    byte_buffer samples;
    byte_buffer ends; /* of each block, in 32 bits */
    bool is_closed;   /* by a block that cannot be read, so that later ones have no known place */

    size_t size, block_count; /* so far */
} vgm_pcm_bank;

/* Starts as zeros. */
typedef struct vgm_pcm {
    vgm_pcm_bank banks[VGM_PCM_BANKS];
    vgm_code_tables tables;
    size_t total_size;
} vgm_pcm;

/* Takes each PCM block, compressed or not, before any is played. `flaw` becomes NULL, or says why
 * this block has closed its bank. */
bool vgm_pcm_add(vgm_pcm *pcm, const vgm_command *block, const char **flaw, msx_error *error);

/* Playing has come to a block. Those that a loop brings again do not count again. */
void vgm_pcm_reach(vgm_pcm *pcm, const vgm_command *block);

/* An empty one for a type that has no bank. */
const vgm_pcm_bank *vgm_pcm_bank_for(const vgm_pcm *pcm, uint8_t type);

/* Where a block starts. `block` may be the count, for the end of the last. */
uint32_t vgm_pcm_block_start(const vgm_pcm_bank *bank, size_t block);

void vgm_pcm_free(vgm_pcm *pcm);

#endif
