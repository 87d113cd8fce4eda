/* The hi-hat, the snare and the cymbal, which take their phases from each other and from noise.
 * The bass drum and the tom are ordinary operators. */
#ifndef OPL4_FM_RHYTHM_H
#define OPL4_FM_RHYTHM_H

#include "opl4/fm_operator.h"
#include "opl4/fm_registers.h"

typedef struct fm_rhythm {
    uint16_t cymbal_phase; /* of the last frame in rhythm mode */
    /* The noise runs all the time, but is only brought up to date when it is heard. */
    uint32_t noise;
    uint64_t noise_frames;
} fm_rhythm;

/* The hi-hat's last two outputs, newest first. They feed back once rhythm mode ends. */
typedef struct fm_hi_hat_history {
    int16_t last, before_last;
} fm_hi_hat_history;

/* Left and right, for the two channels that these drums are in. */
typedef struct fm_drum_gains {
    int16_t hi_hat_and_snare[2], cymbal[2];
} fm_drum_gains;

void opl4_fm_rhythm_reset(fm_rhythm *rhythm);

/* The noise of `count` frames after `done`, at least 2, as fm_drum_sources has it. */
void opl4_fm_rhythm_noise(fm_rhythm *rhythm, uint64_t done, uint16_t *noise, unsigned count);

/* Adds the three drums to `count` frames that the kernel has just made. `done` is the number of
 * frames before those, and `history` is the hi-hat's from then. */
void opl4_fm_rhythm_add(fm_rhythm *rhythm, fm_operators *operators, const fm_drum_gains *gains,
                        fm_hi_hat_history history, uint64_t done, int32_t *left, int32_t *right,
                        unsigned count);

#endif
