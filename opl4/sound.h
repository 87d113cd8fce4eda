/* The sound path, run lazily. Within a block, the FM part and each wave voice render only when a
 * write is about to change them. At the block's end the rest catch up, and all is mixed.
 * A small pull may make a block that reaches past its time; see dsp/lookahead.h. */
#ifndef OPL4_SOUND_H
#define OPL4_SOUND_H

#include "dsp/frame_queue.h"
#include "dsp/lookahead.h"
#include "opl4/fm.h"
#include "opl4/tables.h"
#include "opl4/wave.h"

enum {
    BLOCK_FRAMES = WAVE_MAX_FRAMES,
    /* A block's FM frames, and before them those that the converter still needs. */
    BLOCK_FM_ROOM = OPL4_CONVERTER_TAPS + 1152 + 2 * KERNEL_SLACK,
    QUEUE_FRAMES = 8192,
};

/* All that rendering changes, as it was at the start of a block. */
typedef struct sound_snapshot {
    uint64_t cycle;
    unsigned char fm[offsetof(opl4_fm, operators.tables)];
    wave_voice voice[WAVE_VOICES];
    uint32_t notes[WAVE_VOICES];
    int32_t fm_sum[2][OPL4_CONVERTER_TAPS];
} sound_snapshot;

typedef struct opl4_sound {
    opl4_fm fm;
    opl4_wave wave;
    const opl4_kernels *kernels;
    const dsp_kernels *shared_kernels;
    frame_queue queue[OPL4_STREAMS];
    bool running;                  /* any stream is open */
    unsigned wave_level, fm_level; /* in the mix, up to MIX_UNITY */

    /* The block, in cycles, and how many of its frames each part has made. */
    uint64_t start, end;
    unsigned fm_made, voice_made[WAVE_VOICES];
    _Alignas(64) int32_t fm_sum[2][BLOCK_FM_ROOM];
    int32_t wave_sum[2][BLOCK_FRAMES + KERNEL_SLACK];

    dsp_lookahead lookahead;
    bool is_ahead; /* the last block was made early, from the snapshot, and nothing has changed
                      since */
    sound_snapshot snapshot;

    /* Room for mixing. */
    int32_t converted[2][BLOCK_FRAMES + KERNEL_SLACK];
    int16_t frames[2 * BLOCK_FM_ROOM];
} opl4_sound;

/* `sound` is all zero but for its kernels and queues. */
void opl4_sound_init(opl4_sound *sound);

/* Drops what is not finished or not pulled, and goes on from `cycle`. */
void opl4_sound_jump(opl4_sound *sound, uint64_t cycle);

/* Each brings something up to `cycle`, so that it can be changed. */
void opl4_sound_catch_up_fm(opl4_sound *sound, uint64_t cycle);
void opl4_sound_catch_up_voice(opl4_sound *sound, unsigned voice, uint64_t cycle);
void opl4_sound_catch_up_all(opl4_sound *sound, uint64_t cycle);

size_t opl4_sound_pull(opl4_sound *sound, uint64_t cycle, opl4_stream stream, int16_t *frames,
                       size_t capacity);

/* The frames of a stream that have been made, but are not yet complete at `cycle`. */
static inline size_t early_frames(const opl4_sound *sound, opl4_stream stream, uint64_t cycle)
{
    if (!sound->is_ahead || cycle >= sound->start)
        return 0;
    return (size_t)(stream == OPL4_FM_TAP
                        ? sound->start / OPL4_FM_FRAME_CYCLES - cycle / OPL4_FM_FRAME_CYCLES
                        : sound->start / OPL4_WAVE_FRAME_CYCLES - cycle / OPL4_WAVE_FRAME_CYCLES);
}

#endif
