/* Exact conversion between a host's ticks and a chip's master cycles. */
#ifndef PLUGIN_TIMEBASE_H
#define PLUGIN_TIMEBASE_H

#include "msxbus/msx_plugin.h"

/* Time ends here, some 4,000 years in, so that adding a duration to a cycle cannot overflow. */
#define TIMEBASE_LAST_CYCLE (UINT64_C(1) << 62)

typedef struct timebase {
    uint64_t cycles, ticks; /* equal durations, in lowest terms */
    uint64_t short_ticks;   /* up to here, a tick times `cycles` is at most the last cycle */
    msx_ticks latest;
    uint64_t tick_rate;
} timebase;

/* `tick_rate` is from 1 to MSX_MAX_TICK_RATE, and `master_clock` under 1 GHz. */
timebase timebase_make(uint64_t tick_rate, uint32_t master_clock);

uint64_t timebase_long_cycle(const timebase *base, msx_ticks tick);

/* The master cycle at `now`, or at the latest time if that is later. */
static inline uint64_t timebase_cycle(const timebase *base, msx_ticks now)
{
    msx_ticks tick = now > base->latest ? now : base->latest;
    if (tick > base->short_ticks)
        return timebase_long_cycle(base, tick);
    return base->ticks == 1 ? tick * base->cycles : tick * base->cycles / base->ticks;
}

/* The same, and `now` becomes the latest time. */
static inline uint64_t timebase_advance(timebase *base, msx_ticks now)
{
    if (now > base->latest)
        base->latest = now;
    return timebase_cycle(base, now);
}

/* The first tick whose cycle is at least `cycle`, or MSX_NEVER. */
msx_ticks timebase_first_tick(const timebase *base, uint64_t cycle);

/* The same, for what happens once: MSX_NEVER if it has happened by `now`. */
static inline msx_ticks timebase_tick_to_come(const timebase *base, msx_ticks now, uint64_t cycle)
{
    return timebase_cycle(base, now) >= cycle ? MSX_NEVER : timebase_first_tick(base, cycle);
}

#endif
