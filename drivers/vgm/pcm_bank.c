#include "drivers/vgm/pcm_bank.h"

#include <stdlib.h>
#include <string.h>

#include "util/error.h"

void vgm_pcm_bank_expect(vgm_pcm_bank *bank, const vgm_command *block)
{
    bank->is_closed |= block->action == VGM_COMPRESSED_BLOCK;
    if (bank->is_closed)
        return;
    bank->capacity += block->count;
    bank->block_capacity++;
}

bool vgm_pcm_bank_allocate(vgm_pcm_bank *bank, msx_error *error)
{
    bank->bytes = allocate_zeroed(bank->capacity, error);
    bank->starts = allocate_zeroed((bank->block_capacity + 1) * sizeof *bank->starts, error);
    return bank->bytes && bank->starts;
}

void vgm_pcm_bank_append(vgm_pcm_bank *bank, const vgm_command *block)
{
    if (bank->block_count == bank->block_capacity)
        return;
    memcpy(bank->bytes + bank->size, block->bytes, block->count);
    bank->size += block->count;
    bank->starts[++bank->block_count] = (uint32_t)bank->size;
}

void vgm_pcm_bank_free(vgm_pcm_bank *bank)
{
    free(bank->bytes);
    free(bank->starts);
}
