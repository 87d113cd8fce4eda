/* The CPU's side of a bus: ports, reset and the interrupt line. */
#include <string.h>

#include "msxbus/state.h"

enum { EMPTY_PORT = 0xFF };

static void report(const msxbus *bus, msxbus_event_kind kind, uint8_t port, uint8_t value)
{
    for (size_t i = 0; i < bus->observer_count; i++)
        bus->observers[i].see(bus->observers[i].context,
                              &(msxbus_event){kind, bus->now, port, value});
}

void msxbus_out(msxbus *bus, uint16_t address, uint8_t value)
{
    uint8_t port = (uint8_t)address;
    const msxbus_device *device = bus->decoder[port];
    if (device)
        device->plugin->write(device->instance, bus->now, port, value);
    if (bus->observer_count)
        report(bus, MSXBUS_OUT, port, value);
}

uint8_t msxbus_in(msxbus *bus, uint16_t address)
{
    uint8_t port = (uint8_t)address;
    const msxbus_device *device = bus->decoder[port];
    uint8_t value = device ? device->plugin->read(device->instance, bus->now, port) : EMPTY_PORT;
    if (bus->observer_count)
        report(bus, MSXBUS_IN, port, value);
    return value;
}

uint8_t msxbus_peek(const msxbus *bus, uint16_t address)
{
    return msxbus_peek_at(bus, address, bus->now);
}

uint8_t msxbus_peek_at(const msxbus *bus, uint16_t address, msx_ticks time)
{
    uint8_t port = (uint8_t)address;
    const msxbus_device *device = bus->decoder[port];
    return device ? device->plugin->peek(device->instance, time, port) : EMPTY_PORT;
}

void msxbus_reset(msxbus *bus)
{
    for (size_t i = 0; i < bus->device_count; i++)
        bus->devices[i].plugin->reset(bus->devices[i].instance, bus->now);
    report(bus, MSXBUS_RESET, 0, 0);
}

bool msxbus_irq(const msxbus *bus)
{
    for (size_t i = 0; i < bus->device_count; i++)
        if (bus->devices[i].plugin->irq(bus->devices[i].instance, bus->now))
            return true;
    return false;
}

msx_ticks msxbus_next_irq_change(const msxbus *bus)
{
    msx_ticks first = MSX_NEVER;
    for (size_t i = 0; i < bus->device_count; i++) {
        const msxbus_device *device = &bus->devices[i];
        msx_ticks change = device->plugin->next_irq_change(device->instance, bus->now);
        if (change < first)
            first = change;
    }
    return first;
}

bool msxbus_add_observer(msxbus *bus, msxbus_observer observer, void *context)
{
    if (bus->observer_count == MAX_OBSERVERS)
        return false;
    bus->observers[bus->observer_count++] = (bus_observer){observer, context};
    return true;
}

void msxbus_remove_observer(msxbus *bus, msxbus_observer observer, void *context)
{
    for (size_t i = 0; i < bus->observer_count; i++) {
        bus_observer *entry = &bus->observers[i];
        if (entry->see == observer && entry->context == context) {
            bus->observer_count--;
            memmove(entry, entry + 1, (bus->observer_count - i) * sizeof *entry);
            return;
        }
    }
}
