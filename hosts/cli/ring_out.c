#include "hosts/cli/ring_out.h"

#include <stdlib.h>

#include "hosts/cli/sound/stage.h"

enum {
    STEPS_PER_SECOND = 100,
    MAX_STEPS = 3 * STEPS_PER_SECOND,
    SILENT_STEPS = 5,
    /* An FM operator that has faded still gives -1, and a drum twice that. */
    SILENT_LEVEL = 40,
};

void ring_out_listen(ring_out *ear, const int16_t *frames, size_t count)
{
    for (size_t i = 0; ear->listening && !ear->heard && i < count * SOUND_CHANNELS; i++)
        ear->heard = abs(frames[i]) > SILENT_LEVEL;
}

void ring_out_run(ring_out *ear, msxbus *bus)
{
    msx_ticks step = msxbus_tick_rate(bus) / STEPS_PER_SECOND;
    msxbus_flush(bus);
    ear->listening = true;
    for (int i = 0, silent = 0; i < MAX_STEPS && silent < SILENT_STEPS && !msxbus_stopped(bus);
         i++) {
        ear->heard = false;
        msxbus_advance(bus, step);
        msxbus_flush(bus);
        silent = ear->heard ? 0 : silent + 1;
    }
    ear->listening = false;
}
