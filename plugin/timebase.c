#include "plugin/timebase.h"

timebase timebase_make(uint64_t tick_rate, uint32_t master_clock)
{
    uint64_t divisor = master_clock;
    for (uint64_t remainder = tick_rate % divisor; remainder;) {
        uint64_t next = divisor % remainder;
        divisor = remainder;
        remainder = next;
    }
    uint64_t cycles = master_clock / divisor;
    return (timebase){cycles, tick_rate / divisor, TIMEBASE_LAST_CYCLE / cycles, 0, tick_rate};
}

/* (value * times + bias) / per without overflow on the way, and at most `limit`. */
static uint64_t scale(uint64_t value, uint64_t times, uint64_t per, uint64_t bias, uint64_t limit)
{
    uint64_t whole = value / per, rest = (value % per * times + bias) / per;
    return whole > (limit - rest) / times ? limit : whole * times + rest;
}

uint64_t timebase_long_cycle(const timebase *base, msx_ticks tick)
{
    return scale(tick, base->cycles, base->ticks, 0, TIMEBASE_LAST_CYCLE);
}

msx_ticks timebase_first_tick(const timebase *base, uint64_t cycle)
{
    if (cycle > TIMEBASE_LAST_CYCLE)
        return MSX_NEVER;
    return scale(cycle, base->ticks, base->cycles, base->cycles - 1, MSX_NEVER);
}
