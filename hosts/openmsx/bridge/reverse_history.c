#include "hosts/openmsx/bridge/reverse_history.h"

#include <stdlib.h>

#include "hosts/openmsx/bridge/bus_state.h"
#include "util/error.h"

enum { CHECKPOINT_SECONDS = 4, FIRST_CAPACITY = 256 };

/* A state, and the accesses from then until the next checkpoint. */
typedef struct checkpoint {
    struct checkpoint *earlier;
    msx_ticks time;
    msxbus_event *accesses;
    size_t count, capacity;
    size_t state_size;
    uint8_t state[];
} checkpoint;

static void drop_latest(reverse_history *history)
{
    checkpoint *point = history->latest;
    history->latest = point->earlier;
    history->bytes -= point->state_size + point->capacity * sizeof *point->accesses;
    free(point->accesses);
    free(point);
}

void history_stop(reverse_history *history)
{
    while (history->latest)
        drop_latest(history);
}

static void add_checkpoint(reverse_history *history, msxbus *bus)
{
    size_t capacity = bus_state_size(bus);
    checkpoint *point = capacity ? calloc(1, sizeof *point + capacity) : NULL;
    if (!point) {
        history_stop(history);
        return;
    }
    point->earlier = history->latest;
    point->time = msxbus_now(bus);
    point->state_size = bus_state_save(bus, point->state);
    history->latest = point;
    history->bytes += point->state_size;
}

void history_start(reverse_history *history, msxbus *bus)
{
    history_stop(history);
    add_checkpoint(history, bus);
}

void history_keep_up(reverse_history *history, msxbus *bus)
{
    msx_ticks interval = CHECKPOINT_SECONDS * msxbus_tick_rate(bus);
    if (history->latest && msxbus_now(bus) >= history->latest->time + interval)
        add_checkpoint(history, bus);
}

void history_note(reverse_history *history, msxbus_event access)
{
    checkpoint *point = history->latest;
    if (!point)
        return;
    if (point->count == point->capacity) {
        size_t more = point->capacity ? point->capacity : FIRST_CAPACITY;
        msxbus_event *grown = realloc(point->accesses, (point->capacity + more) * sizeof *grown);
        if (!grown) {
            history_stop(history);
            return;
        }
        point->accesses = grown;
        point->capacity += more;
        history->bytes += more * sizeof *grown;
    }
    point->accesses[point->count++] = access;
}

static void advance_to(msxbus *bus, msx_ticks time)
{
    if (time > msxbus_now(bus))
        msxbus_advance(bus, time - msxbus_now(bus));
}

bool history_seek(const reverse_history *history, msxbus *bus, msx_ticks time, msx_error *error)
{
    const checkpoint *point = history->latest;
    if (!point)
        return error_set(error, "its past is not known");
    while (point->earlier && point->time > time)
        point = point->earlier;
    if (!bus_state_load(bus, point->state, point->state_size, error))
        return false;
    for (size_t i = 0; i < point->count && point->accesses[i].time <= time; i++) {
        const msxbus_event *access = &point->accesses[i];
        advance_to(bus, access->time);
        if (access->kind == MSXBUS_OUT)
            msxbus_out(bus, access->port, access->value);
        else
            msxbus_in(bus, access->port);
    }
    advance_to(bus, time);
    return true;
}

void history_truncate(reverse_history *history, msx_ticks time)
{
    while (history->latest && history->latest->earlier && history->latest->time > time)
        drop_latest(history);
    checkpoint *point = history->latest;
    while (point && point->count && point->accesses[point->count - 1].time > time)
        point->count--;
}
