/* The FM part: an OPL3 that makes a frame every 684 cycles. The rules come from a die-level model
 * of the YMF262. It renders in spans, over which nothing but the phases changes. */
#ifndef OPL4_FM_H
#define OPL4_FM_H

#include "opl4/fm_envelope.h"
#include "opl4/fm_rhythm.h"
#include "opl4/kernels/kernels.h"

#define FM_ALL_SLOTS ((UINT64_C(1) << FM_SLOTS) - 1)

typedef struct opl4_fm {
    /* By channel. These outlast a reset. */
    uint32_t muted_channels, notes[FM_CHANNELS];

    fm_registers registers;
    uint64_t frames_done; /* since reset */
    fm_envelopes envelopes;
    fm_rhythm rhythm;

    /* Derived from the registers, by slot. A set of slots is a bit mask. */
    uint8_t layer[FM_SLOTS], lane[FM_SLOTS];
    uint16_t fixed_attenuation[FM_SLOTS];
    uint16_t f_number[FM_SLOTS];
    uint8_t block[FM_SLOTS], twice_multiple[FM_SLOTS];
    fm_drum_gains drum_gains;
    uint64_t tremolo_slots, vibrato_slots, moving_slots;
    uint64_t stale_slots; /* written to since the last frame */

    unsigned tremolo, vibrato_position; /* as the operators have them now */
    fm_operators operators;
} opl4_fm;

void opl4_fm_init(opl4_fm *fm);
void opl4_fm_reset(opl4_fm *fm);

/* The slots whose sound depends on a register. */
uint64_t opl4_fm_slots_affected(const opl4_fm *fm, unsigned number);
/* What a register holds after `value` is written to it. */
uint8_t opl4_fm_stored_value(const opl4_fm *fm, unsigned number, uint8_t value);

/* Makes the next `count` frames, not limited to 16 bits. */
void opl4_fm_render(opl4_fm *fm, const opl4_kernels *kernels, int32_t *left, int32_t *right,
                    unsigned count);

/* Runs the operators and envelopes for 2 to FM_BLOCK_FRAMES frames, in which no note starts and no
 * LFO moves. It leaves `frames_done` to the caller. */
void opl4_fm_render_block(opl4_fm *fm, const opl4_kernels *kernels, int32_t *left, int32_t *right,
                          unsigned count);

/* Works out again what the stale slots take from the registers. */
void opl4_fm_refresh(opl4_fm *fm);

/* Whether a slot is heard, rather than only modulating. It must not be stale. */
bool opl4_fm_is_carrier(const opl4_fm *fm, unsigned slot);

/* What is added to the envelope's level. */
static inline unsigned fm_level_offset(const opl4_fm *fm, unsigned slot)
{
    return fm->fixed_attenuation[slot] + (fm->tremolo_slots >> slot & 1 ? fm->tremolo : 0);
}

static inline void fm_update_attenuation(opl4_fm *fm, unsigned slot)
{
    fm->operators.layer[fm->layer[slot]].attenuation[fm->lane[slot]] =
        fm_attenuation(fm->envelopes.level[slot] + fm_level_offset(fm, slot));
}

static inline void fm_update_step(opl4_fm *fm, unsigned slot)
{
    unsigned f_number = fm->f_number[slot], position = fm->vibrato_position;
    if (fm->vibrato_slots >> slot & 1 && position % 4) {
        unsigned offset = f_number >> 7 >> (position % 2 + 1 - fm_deep_vibrato(&fm->registers));
        f_number = position > 4 ? f_number - offset : f_number + offset;
    }
    uint32_t step = (f_number << fm->block[slot] >> 1) * fm->twice_multiple[slot] >> 1;
    fm->operators.layer[fm->layer[slot]].step[fm->lane[slot]] = step << FM_PHASE_SHIFT;
}

#endif
