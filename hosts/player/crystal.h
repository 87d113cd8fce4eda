/* A plugin does not know of another crystal, so what it reports is scaled here. */
#ifndef HOSTS_PLAYER_CRYSTAL_H
#define HOSTS_PLAYER_CRYSTAL_H

#include "msxbus/msxbus.h"

/* How many times faster its crystal is than its master clock. */
static inline double crystal_speed(const msxbus *bus, const msxbus_device *device)
{
    return (double)msxbus_tick_rate(bus) / (double)msxbus_device_tick_rate(device);
}

/* As the table's inspect, but with the pitches that are heard. */
static inline void crystal_inspect_voices(msxbus *bus, size_t index,
                                          const msx_voices_extension *table,
                                          msx_voice_state *states)
{
    const msxbus_device *device = msxbus_device_at(bus, index);
    table->inspect(msxbus_device_instance(device), msxbus_now(bus), states);
    for (size_t i = 0; i < table->count; i++)
        states[i].pitch *= (float)crystal_speed(bus, device);
}

#endif
