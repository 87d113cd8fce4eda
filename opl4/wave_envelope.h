/* A wave voice's envelope and its gliding total level, as runs of equal values. `done` is the
 * number of frames since reset. */
#ifndef OPL4_WAVE_ENVELOPE_H
#define OPL4_WAVE_ENVELOPE_H

#include <stdbool.h>

#include "opl4/kernels/kernels.h"
#include "opl4/wave_registers.h"

typedef enum wave_stage {
    WAVE_STAGE_ATTACK,
    WAVE_STAGE_DECAY_1,
    WAVE_STAGE_DECAY_2,
    WAVE_STAGE_RELEASE,
    WAVE_STAGES
} wave_stage;

typedef struct wave_envelope {
    uint16_t level;
    uint8_t stage;
    uint8_t total_level;

    /* From the registers. */
    uint8_t rate[WAVE_STAGES];
    uint8_t target_total_level;
    uint16_t decay_level;
    bool damp, pseudo_reverb;
} wave_envelope;

/* Where to note a value for each frame. `values` needs KERNEL_SLACK spare items, or is NULL. */
typedef struct wave_curve {
    const opl4_kernels *kernels;
    uint16_t *values;
} wave_curve;

void opl4_wave_envelope_configure(wave_envelope *envelope, const wave_registers *registers,
                                  unsigned voice);
void opl4_wave_envelope_start(wave_envelope *envelope);

/* Runs `count` frames, and notes the level that each sounds with. */
void opl4_wave_envelope_run(wave_envelope *envelope, uint64_t done, wave_curve levels,
                            unsigned count);

/* The same for the total level, noted as a gain. */
void opl4_wave_total_level_run(wave_envelope *envelope, uint64_t done, wave_curve gains,
                               unsigned count);

/* Only a new start can make it sound again. */
static inline bool wave_envelope_is_over(const wave_envelope *envelope)
{
    return envelope->level >= WAVE_SILENT_LEVEL && envelope->stage != WAVE_STAGE_ATTACK;
}

#endif
