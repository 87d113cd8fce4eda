/* Saved states of the devices on a bus. */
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
