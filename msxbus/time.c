/* Time on a bus, and the sound that is pulled as it passes. */
#include "msxbus/state.h"
#include "util/compiler.h"

enum { PULL_FRAMES = 4096 };

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static void update_horizon(msxbus *bus)
{
    bus->horizon = bus->stopped ? bus->now : least(bus->deadline, bus->slice_end);
}

static void start_slice(msxbus *bus)
{
    if (bus->slice)
        bus->slice_end = bus->now + least(bus->slice, MSX_NEVER - bus->now);
    update_horizon(bus);
}

void msxbus_fit_slices(msxbus *bus, const msxbus_device *device)
{
    /* Half the backlog leaves room for rounding to whole frames. A slice of one tick is safe
     * however long it lasts, since it is pulled before any access at its end. */
    msx_ticks slice = least(bus->tick_rate, device->tick_rate) *
                      least(MSXBUS_SLICE_MS, device->plugin->backlog_ms / 2) / 1000;
    if (slice == 0)
        slice = 1;
    bus->slice = bus->slice ? least(bus->slice, slice) : slice;
    start_slice(bus);
}

static bool drain(const msxbus_device *device, msx_ticks now)
{
    int16_t frames[2 * PULL_FRAMES];
    uint32_t stream = (uint32_t)(device->stream - device->plugin->streams);
    size_t count;
    do {
        count = device->plugin->pull(device->instance, now, stream, frames, PULL_FRAMES);
        if (count && !device->sink(device->sink_context, frames, count))
            return false;
    } while (count == PULL_FRAMES);
    return true;
}

bool msxbus_flush(msxbus *bus)
{
    for (size_t i = 0; i < bus->device_count && !bus->sink_refused; i++)
        if (bus->devices[i].sink && !drain(&bus->devices[i], bus->now))
            bus->sink_refused = bus->stopped = true;
    start_slice(bus);
    return !bus->sink_refused;
}

/* Out of line, so that the common case needs no stack frame. */
NEVER_INLINE static bool advance_by_slices(msxbus *bus, msx_ticks duration)
{
    while (duration && !bus->stopped) {
        if (bus->now == bus->deadline) {
            msxbus_stop(bus);
            break;
        }
        msx_ticks step = least(duration, bus->horizon - bus->now);
        bus->now += step;
        duration -= step;
        if (bus->now == bus->slice_end)
            msxbus_flush(bus);
    }
    return !bus->stopped;
}

bool msxbus_advance(msxbus *bus, msx_ticks duration)
{
    if (duration >= bus->horizon - bus->now)
        return advance_by_slices(bus, duration);
    bus->now += duration;
    return true;
}

void msxbus_set_deadline(msxbus *bus, msx_ticks tick)
{
    bus->deadline = tick < bus->now ? bus->now : least(tick, MSXBUS_LAST_TICK);
    update_horizon(bus);
}

void msxbus_jump(msxbus *bus, msx_ticks tick)
{
    bus->now = least(tick, MSXBUS_LAST_TICK);
    msxbus_set_deadline(bus, bus->deadline);
    start_slice(bus);
}

bool msxbus_has_deadline(const msxbus *bus)
{
    return bus->deadline != MSXBUS_LAST_TICK;
}

void msxbus_stop(msxbus *bus)
{
    bus->stopped = true;
    update_horizon(bus);
}

bool msxbus_stopped(const msxbus *bus)
{
    return bus->stopped;
}

uint64_t msxbus_tick_rate(const msxbus *bus)
{
    return bus->tick_rate;
}

msx_ticks msxbus_now(const msxbus *bus)
{
    return bus->now;
}
