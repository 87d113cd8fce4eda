/* The whole chip's state. */
#ifndef OPN_CHIP_H
#define OPN_CHIP_H

#include "dsp/frame_queue.h"
#include "dsp/lookahead.h"
#include "opn/adpcm.h"
#include "opn/fm.h"
#include "opn/mixer.h"

typedef struct adpcm_units {
    adpcm_a a;
    adpcm_b b;
    uint8_t flags;
} adpcm_units;

/* The parts of the sound path, which catch up one by one. */
typedef enum opn_part { FM_PART, DAC_PART, ADPCM_PART, SSG_PART, PARTS } opn_part;

/* Only for inspection. */
typedef struct opn_activity {
    uint32_t notes[OPN_VOICES];
    uint64_t dac_written, dac_interval; /* in cycles; the interval is 0 before the first write */
} opn_activity;

/* The DAC has no key: a note ends when no sample comes for this long. */
enum { DAC_PAUSE_CYCLES = OPN_CLOCK / 50 };

/* All that rendering changes, as it was at the start of a block. */
typedef struct opn_snapshot {
    uint64_t cycle;
    opn_fm fm;
    adpcm_units adpcm;
    opn_ssg ssg;
    int32_t first_sums[2];
    opn_mixer_memory mixer;
} opn_snapshot;

struct opn {
    opn_description description;
    const dsp_kernels *kernels;
    void *allocation;

    opn_registers registers;
    uint16_t selected;
    uint64_t busy_until;
    uint64_t reset_frame; /* the units number their frames from this one */
    opn_timers timers;
    uint64_t flag_from[TIMERS]; /* the cycles from which the timers' flags show */

    opn_fm fm;
    adpcm_units adpcm;
    opn_ssg ssg;
    uint64_t muted;
    opn_activity activity;

    /* The block, in cycles, and how many frames each part has made since power-on. */
    uint64_t start, end, made[PARTS];
    _Alignas(64) int32_t sums[2][SPAN_ROOM];
    int16_t frames[2 * (SSG_ROOM + KERNEL_SLACK)];
    _Alignas(64) fm_workshop workshop;
    _Alignas(64) opn_mixer mixer;
    frame_queue queue[OPN_STREAMS];

    dsp_lookahead lookahead;
    bool is_ahead; /* the last block was made early, from the snapshot, and nothing has changed
                      since */
    opn_snapshot snapshot;

    stereo_frame waiting[];
};

static inline bool opn_is_ym2610(const opn *chip)
{
    return chip->description.model != OPN_YM3438;
}

/* sound.c */

/* Brings a part up to `cycle`, so that it can be changed. */
void opn_catch_up(opn *chip, opn_part part, uint64_t cycle);
void opn_catch_up_all(opn *chip, uint64_t cycle);

/* Drops what is not finished or not pulled, and goes on from `cycle`. */
void opn_jump(opn *chip, uint64_t cycle);

/* The units as they will stand at `cycle`, but for their sound. */
adpcm_units opn_adpcm_at(const opn *chip, uint64_t cycle);

/* interface.c */

void opn_update_timers(opn *chip, uint64_t cycle);
void opn_foresee_flags(opn *chip);

#endif
