/* The samples that 8nh commands and DAC streams play: the log's blocks of type 00h, end to end. */
#ifndef DRIVERS_VGM_PCM_BANK_H
#define DRIVERS_VGM_PCM_BANK_H

#include "drivers/vgm/command.h"

/* Starts as zeros. It is measured first, and then fills as the log plays. */
typedef struct vgm_pcm_bank {
    size_t capacity, block_capacity;
    bool is_closed; /* by a block that cannot be read, so that later ones have no known place */

    uint8_t *bytes;
    size_t size;
    uint32_t *starts; /* of each block, and then the end of the last */
    size_t block_count;
} vgm_pcm_bank;

/* Sees each PCM block, compressed or not, before any is played. */
void vgm_pcm_bank_expect(vgm_pcm_bank *bank, const vgm_command *block);
bool vgm_pcm_bank_allocate(vgm_pcm_bank *bank, msx_error *error);

/* Blocks that a loop brings again are not added again. */
void vgm_pcm_bank_append(vgm_pcm_bank *bank, const vgm_command *block);

void vgm_pcm_bank_free(vgm_pcm_bank *bank);

#endif
