/* From an operator's frequency to how fast its phase turns. */
#ifndef OPN_PITCH_H
#define OPN_PITCH_H

#include "opn/registers.h"

enum { PHASE_BITS = 20 };

typedef struct fm_pitch {
    unsigned frequency, detune, multiple, vibrato_depth;
} fm_pitch;

/* The block, and which quarter of it. */
static inline unsigned opn_key_code(unsigned frequency)
{
    unsigned number = opn_f_number(frequency);
    return 4 * opn_block(frequency) + (number >= 896) + (number >= 1024) + (number >= 1152);
}

uint32_t opn_phase_step(const fm_pitch *pitch, unsigned lfo_position);

#endif
