/* Sound into openMSX's mixer: two looped voices of the helper MoonSound play a stereo ring. */
#ifndef HOSTS_OPENMSX_RING_H
#define HOSTS_OPENMSX_RING_H

#include <soxr.h>

#include "hosts/openmsx/emulator.h"

/* openMSX rounds a frame down to whole ticks. A bus that takes this many ticks for a second, 0.9
 * parts in a million fewer than openMSX, never drifts from the ring. */
#define RING_RATE 44100
#define RING_TICK_RATE (EMULATOR_TICK_RATE / RING_RATE * RING_RATE)

/* Zero it, then set `emu`. */
typedef struct sound_ring {
    emulator *emu;
    bool playing;
    soxr_t resampler; /* NULL when the frames go in as they are */
    size_t position;
    msx_ticks feed_period; /* the longest that the ring may go without its frames */
} sound_ring;

/* Plays, from now, a stream of `rate` frames a second of the bus. At `speed` 1 the machine runs in
 * real time. */
bool ring_start(sound_ring *ring, double rate, double speed, msx_error *error);

/* An msxbus_sink. It drops the frames unless the ring plays. */
bool ring_feed(void *context, const int16_t *frames, size_t count);

/* Silences the voices, or lets them be heard again, without moving them. */
void ring_mute(sound_ring *ring, bool muted);

/* Frees what start took. It does not call openMSX, whose machine may be gone. */
void ring_abandon(sound_ring *ring);

#endif
