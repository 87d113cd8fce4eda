/* Lets the notes die away after a program's end. */
#ifndef HOSTS_PLAYER_RING_OUT_H
#define HOSTS_PLAYER_RING_OUT_H

#include "hosts/player/sound_stage.h"
#include "msxbus/msxbus.h"

/* The samples of one channel since there was last a sound. */
typedef struct ring_out_range {
    bool begun;
    int16_t low, high;
} ring_out_range;

/* Starts zeroed. */
typedef struct ring_out {
    bool listening, heard;
    ring_out_range ranges[MSXBUS_MAX_DEVICES][SOUND_CHANNELS];
} ring_out;

/* The bus's sinks pass all of their frames to this. */
void ring_out_listen(ring_out *ear, size_t source, const int16_t *frames, size_t count);

/* Advances the bus until silence, until it stops, or for 3 s. A level that stands still, as that
 * of a DAC does, is silence. */
void ring_out_run(ring_out *ear, msxbus *bus);

#endif
