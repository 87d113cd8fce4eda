/* For saved states. One walk over a chip's values serves for saving, checking and loading, so the
 * three cannot disagree. Numbers are stored unsigned and little-endian. */
#ifndef DSP_STATE_WALK_H
#define DSP_STATE_WALK_H

#include <stdint.h>
#include <string.h>

typedef enum walk_mode { SAVING, CHECKING, LOADING } walk_mode;

typedef struct walk {
    walk_mode mode;
    uint8_t *to;
    const uint8_t *from;
    const char *out_of_range;
} walk;

/* Returns what the chip is to hold afterwards. */
static inline uint64_t visit(walk *state, uint64_t held, unsigned size, uint64_t most,
                             const char *name)
{
    uint64_t stored = 0;
    for (unsigned i = 0; i < size; i++) {
        if (state->mode == SAVING)
            *state->to++ = (uint8_t)(held >> 8 * i);
        else
            stored |= (uint64_t)*state->from++ << 8 * i;
    }
    if (stored > most)
        state->out_of_range = name;
    return state->mode == LOADING ? stored : held;
}

#define VISIT(member, bits, most, name)                                                            \
    ((member) = (uint##bits##_t)visit(state, member, (bits) / 8, most, name))

/* Stored with `range` added, so that it is not negative. */
static inline int32_t visit_signed(walk *state, int32_t held, unsigned size, int32_t range,
                                   const char *name)
{
    uint64_t stored = visit(state, (uint32_t)(held + range), size, 2 * (uint64_t)range, name);
    return (int32_t)stored - range;
}

static inline void visit_bytes(walk *state, uint8_t *bytes, size_t size)
{
    if (state->mode == SAVING) {
        memcpy(state->to, bytes, size);
        state->to += size;
        return;
    }
    if (state->mode == LOADING)
        memcpy(bytes, state->from, size);
    state->from += size;
}

#endif
