/* DAC streams, which write a PCM bank's bytes to a register at a rate of their own. */
#ifndef DRIVERS_VGM_STREAMS_H
#define DRIVERS_VGM_STREAMS_H

#include "drivers/vgm/chip.h"
#include "drivers/vgm/pcm_bank.h"

enum { VGM_STREAMS = 256, VGM_RUNNING_STREAMS = 8 };

typedef struct vgm_stream {
    vgm_chip *chip; /* or NULL */
    uint8_t bank, reg;
    uint8_t data_type, step, base;
    uint32_t rate;

    uint32_t position;
    uint64_t length, next; /* in writes */
    bool loops, reverses;

    /* It grows by `rate` in each tick. A write costs VGM_TICK_RATE, and is made from 0 on. */
    int64_t credit;
    msx_ticks credited_at, due;
} vgm_stream;

/* Starts as zeros but for its first member. */
typedef struct vgm_streams {
    const vgm_pcm *pcm;
    vgm_stream all[VGM_STREAMS];
    vgm_stream *running[VGM_RUNNING_STREAMS]; /* the oldest first */
    size_t running_count;
} vgm_streams;

/* `chip` is the one that the command names, if it names any that plays. */
void vgm_streams_obey(vgm_streams *streams, const vgm_command *command, vgm_chip *chip,
                      msx_ticks now);

/* Makes the writes that are due, and returns the later tick at which to call again, or MSX_NEVER.
 */
msx_ticks vgm_streams_play(vgm_streams *streams, msx_ticks now);

#endif
