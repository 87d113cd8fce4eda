/* The plugins' extensions, with the bus's time and the device's crystal filled in. */
#include "msxbus/state.h"
#include "util/error.h"

size_t msxbus_state_size(const msxbus_device *device)
{
    const msx_state_extension *states = msxbus_device_extension(device, MSX_EXTENSION_STATE);
    return states ? states->size(device->instance) : 0;
}

size_t msxbus_save(msxbus *bus, msxbus_device *device, uint8_t *state, size_t capacity)
{
    const msx_state_extension *states = msxbus_device_extension(device, MSX_EXTENSION_STATE);
    return states ? states->save(device->instance, bus->now, state, capacity) : 0;
}

bool msxbus_load(msxbus *bus, msxbus_device *device, const uint8_t *state, size_t size,
                 msx_error *error)
{
    const msx_state_extension *states = msxbus_device_extension(device, MSX_EXTENSION_STATE);
    msx_ticks then;
    if (!states)
        return error_set(error, "%s has no saved states", device->plugin->name);
    if (!states->load(device->instance, state, size, &then, error))
        return false;
    msxbus_jump(bus, then);
    return true;
}

/* How many times faster its crystal is than its master clock. A plugin does not know. */
static double speed_of(const msxbus *bus, const msxbus_device *device)
{
    return (double)bus->tick_rate / (double)device->tick_rate;
}

size_t msxbus_inspect_voices(msxbus *bus, msxbus_device *device, msx_voice_state *states)
{
    const msx_voices_extension *voices = msxbus_device_extension(device, MSX_EXTENSION_VOICES);
    if (!voices || voices->count > MSX_MAX_VOICES)
        return 0;
    voices->inspect(device->instance, bus->now, states);
    for (size_t i = 0; i < voices->count; i++)
        states[i].pitch *= (float)speed_of(bus, device);
    return voices->count;
}

void msxbus_explain(const msxbus *bus, const msxbus_event *event, char *text, size_t size)
{
    const msxbus_device *device = bus->decoder[event->port];
    if (event->kind == MSXBUS_RESET || !device) {
        snprintf(text, size, event->kind == MSXBUS_RESET ? "reset" : "no device has this port");
        return;
    }
    const msx_explain_at_speed_extension *scaled =
        msxbus_device_extension(device, MSX_EXTENSION_EXPLAIN_AT_SPEED);
    const msx_explain_extension *plain = msxbus_device_extension(device, MSX_EXTENSION_EXPLAIN);
    bool written = event->kind == MSXBUS_OUT;
    if (scaled)
        scaled->explain(device->instance, speed_of(bus, device), written, event->port, event->value,
                        text, size);
    else if (plain)
        plain->explain(device->instance, written, event->port, event->value, text, size);
    else
        snprintf(text, size, "%s", bus->ports[event->port]->name);
}
