#include "drivers/vgm/pcm_bank.h"

#include <stdlib.h>
#include <string.h>

#include "input/limits.h"
#include "util/error.h"

enum { END_SIZE = 4 };

bool vgm_pcm_add(vgm_pcm *pcm, const vgm_command *block, const char **flaw, msx_error *error)
{
    vgm_pcm_bank *bank = &pcm->banks[block->bank];
    *flaw = NULL;
    if (bank->is_closed)
        return true;
    bool is_compressed = block->action == VGM_COMPRESSED_BLOCK;
    size_t size = is_compressed ? vgm_unpacked_size(block) : block->count;
    if (size > MIB(LIMIT_LOG_MIB) - pcm->total_size)
        return error_set(error, "the log's PCM blocks unpack to more than %d MiB; split it",
                         LIMIT_LOG_MIB);
    /* A byte more, so that an empty block has a place too. */
    if (!buffer_reserve(&bank->samples, size + 1, MIB(LIMIT_LOG_MIB) + 1, error) ||
        !buffer_reserve(&bank->ends, END_SIZE, MIB(LIMIT_LOG_MIB), error))
        return false;
    uint8_t *place = bank->samples.bytes + bank->samples.size;
    if (is_compressed)
        size = vgm_unpack(block, &pcm->tables, place, flaw);
    else
        memcpy(place, block->bytes, size);
    bank->is_closed = *flaw != NULL;
    pcm->total_size += size;
    bank->samples.size += size;
    little_endian_put(bank->ends.bytes + bank->ends.size, END_SIZE, bank->samples.size);
    bank->ends.size += END_SIZE;
    return true;
}

uint32_t vgm_pcm_block_start(const vgm_pcm_bank *bank, size_t block)
{
    return block ? little_endian_32(bank->ends.bytes + (block - 1) * END_SIZE) : 0;
}

void vgm_pcm_reach(vgm_pcm *pcm, const vgm_command *block)
{
    vgm_pcm_bank *bank = &pcm->banks[block->bank];
    if (bank->block_count < bank->ends.size / END_SIZE)
        bank->size = vgm_pcm_block_start(bank, ++bank->block_count);
}

const vgm_pcm_bank *vgm_pcm_bank_for(const vgm_pcm *pcm, uint8_t type)
{
    static const vgm_pcm_bank empty;
    return type < VGM_PCM_BANKS ? &pcm->banks[type] : &empty;
}

void vgm_pcm_free(vgm_pcm *pcm)
{
    for (size_t i = 0; i < VGM_PCM_BANKS; i++) {
        free(pcm->banks[i].samples.bytes);
        free(pcm->banks[i].ends.bytes);
    }
}
