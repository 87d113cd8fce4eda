#include "hosts/player/ring_out.h"

#include <string.h>

enum {
    STEPS_PER_SECOND = 100,
    MAX_STEPS = 3 * STEPS_PER_SECOND,
    SILENT_STEPS = 5,
    /* An FM operator that has faded still gives -1, and a drum twice that. */
    SILENT_SWING = 80,
};

void ring_out_listen(ring_out *ear, size_t source, const int16_t *frames, size_t count)
{
    for (size_t i = 0; ear->listening && !ear->heard && i < count * SOUND_CHANNELS; i++) {
        ring_out_range *range = &ear->ranges[source][i % SOUND_CHANNELS];
        if (!range->begun || frames[i] < range->low)
            range->low = frames[i];
        if (!range->begun || frames[i] > range->high)
            range->high = frames[i];
        range->begun = true;
        ear->heard = range->high - range->low > SILENT_SWING;
    }
}

void ring_out_run(ring_out *ear, msxbus *bus)
{
    msx_ticks step = msxbus_tick_rate(bus) / STEPS_PER_SECOND;
    msxbus_flush(bus);
    ear->listening = true;
    for (int i = 0, silent = 0; i < MAX_STEPS && silent < SILENT_STEPS && !msxbus_stopped(bus);
         i++) {
        if (silent == 0)
            memset(ear->ranges, 0, sizeof ear->ranges);
        ear->heard = false;
        msxbus_advance(bus, step);
        msxbus_flush(bus);
        silent = ear->heard ? 0 : silent + 1;
    }
    ear->listening = false;
}
