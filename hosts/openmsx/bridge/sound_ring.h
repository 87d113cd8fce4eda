/* Sound into openMSX's mixer: two looped voices of the helper MoonSound play a stereo ring. */
#ifndef HOSTS_OPENMSX_BRIDGE_SOUND_RING_H
#define HOSTS_OPENMSX_BRIDGE_SOUND_RING_H

#include <soxr.h>

#include "hosts/openmsx/bridge/emulator.h"
#include "msxbus/msxbus.h"

/* openMSX rounds a frame down to whole ticks. A bus that takes this many ticks for a second, 0.9
 * parts in a million fewer than openMSX, never drifts from the ring. */
#define RING_RATE 44100
#define RING_TICK_RATE (EMULATOR_TICK_RATE / RING_RATE * RING_RATE)

enum { RING_SIDES = 2, RING_FRAMES = 32768 };

/* One device's way into the ring. */
typedef struct ring_lane {
    struct sound_ring *ring; /* NULL unless it plays */
    soxr_t resampler;        /* NULL when the frames go in as they are */
    uint64_t position;
} ring_lane;

/* Zero it, then set `emu`. Positions count frames from the start. */
typedef struct sound_ring {
    emulator *emu;
    ring_lane lanes[MSXBUS_MAX_DEVICES];
    size_t lane_count;
    uint64_t position;                 /* what lies before has gone to openMSX */
    uint64_t origin;                   /* the frame at which the voices last started */
    uint64_t silent_from;              /* the frame after the last that was not zero */
    msx_ticks start_time, frame_ticks; /* on the bus */
    int16_t sent[RING_FRAMES][RING_SIDES];
    msx_ticks feed_period;                 /* the longest that the ring may go without its frames */
    int32_t sums[RING_FRAMES][RING_SIDES]; /* of the frames that not all lanes have reached */
} sound_ring;

/* Plays, from now, the sum of the bus's devices. At `speed` 1 the machine runs in real time. */
bool ring_start(sound_ring *ring, const msxbus *bus, double speed, msx_error *error);

/* Takes a device's frames into its lane. They are dropped unless the ring plays. */
bool ring_feed(ring_lane *lane, const int16_t *frames, size_t count);

/* Starts the voices again at the frame that is due now. Flush the bus first. */
void ring_align(sound_ring *ring, const msxbus *bus);
/* Whether the voices have run for long, and nobody would hear them start again. */
bool ring_is_idle(const sound_ring *ring);

/* Silences the voices, or lets them be heard again, without moving them. */
void ring_mute(sound_ring *ring, bool muted);

/* Frees what start took. It does not call openMSX, whose machine may be gone. */
void ring_abandon(sound_ring *ring);

#endif
