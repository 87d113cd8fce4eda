/* A bus and the devices on it. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "msxbus/state.h"
#include "util/error.h"

enum { MAX_STREAMS = 32 }; /* the bits of open_streams */

msxbus *msxbus_create(uint64_t tick_rate, msx_error *error)
{
    if (tick_rate > MSX_MAX_TICK_RATE) {
        error_set(error, "a clock of %" PRIu64 " Hz is too fast; the most is %" PRIu64, tick_rate,
                  MSX_MAX_TICK_RATE);
        return NULL;
    }
    msxbus *bus = allocate_zeroed(sizeof *bus, error);
    if (bus) {
        bus->tick_rate = tick_rate;
        bus->slice_end = MSX_NEVER;
        msxbus_set_deadline(bus, MSXBUS_LAST_TICK);
    }
    return bus;
}

void msxbus_destroy(msxbus *bus)
{
    for (size_t i = 0; bus && i < bus->device_count; i++)
        bus->devices[i].plugin->destroy(bus->devices[i].instance);
    free(bus);
}

static bool choose_stream(msxbus_device *device, const char *name, msx_error *error)
{
    const msx_plugin *plugin = device->plugin;
    char known[128] = "";
    for (size_t i = 0; i < plugin->stream_count && i < MAX_STREAMS; i++) {
        if (strcmp(plugin->streams[i].name, name) == 0) {
            device->stream = &plugin->streams[i];
            return true;
        }
        size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", i ? ", " : "", plugin->streams[i].name);
    }
    return error_set(error, "%s has no stream '%s'; it has %s", plugin->name, name,
                     *known ? known : "none");
}

static bool create_instance(msxbus_device *device, const msxbus_device_config *config,
                            msx_error *error)
{
    const msx_plugin *plugin = device->plugin;
    const msx_config settings = {
        .size = sizeof settings,
        .open_streams = device->stream ? UINT32_C(1) << (device->stream - plugin->streams) : 0,
        .tick_rate = device->tick_rate,
        .options = config->options,
        .option_count = config->option_count,
        .roms = config->roms,
        .rom_count = config->rom_count,
        .context = config->rom_context,
        .rom_played = config->rom_played,
    };
    msx_error reason = {"the plugin could not create a device"};
    device->instance = plugin->create(&settings, &reason);
    return device->instance || error_set(error, "%.*s", (int)sizeof reason.text, reason.text);
}

static bool claim_ports(msxbus *bus, msxbus_device *device, msx_error *error)
{
    size_t count = 0;
    const msx_port *ports = device->plugin->ports(device->instance, &count);
    for (size_t i = 0; i < count; i++) {
        const msxbus_device *owner = bus->decoder[ports[i].number];
        if (owner)
            return error_set(error,
                             MSXBUS_PORT_CLASH ": %s needs port %02Xh, which %s already has; "
                                               "move or remove one of them",
                             device->plugin->name, ports[i].number, owner->plugin->name);
    }
    for (size_t i = 0; i < count; i++) {
        bus->decoder[ports[i].number] = device;
        bus->ports[ports[i].number] = &ports[i];
    }
    return true;
}

static bool has_room(const msxbus *bus, msx_error *error)
{
    if (bus->device_count == MSXBUS_MAX_DEVICES)
        return error_set(error, "a bus takes at most %d devices", MSXBUS_MAX_DEVICES);
    return bus->now == 0 || error_set(error, "a device must be attached before time passes");
}

static bool fit_crystal(msxbus_device *device, uint64_t bus_rate, uint32_t crystal,
                        msx_error *error)
{
    const double tolerance = 1e-4; /* a sixth of a cent */
    uint32_t master = device->plugin->master_clock;
    device->tick_rate = bus_rate;
    device->clock = master;
    if (crystal == master)
        return true;
    double exact = crystal ? (double)bus_rate * master / crystal : 0, rounded = exact + 0.5;
    if (exact > 0 && rounded <= (double)MSX_MAX_TICK_RATE) {
        device->tick_rate = (uint64_t)rounded;
        double ratio = (double)device->tick_rate / exact;
        if (ratio > 1 - tolerance && ratio < 1 + tolerance) {
            device->clock = (double)bus_rate * master / (double)device->tick_rate;
            return true;
        }
    }
    return error_set(error,
                     "a crystal of %" PRIu32 " Hz cannot be timed with a clock of %" PRIu64
                     " Hz; use a %s clock",
                     crystal, bus_rate, exact > 1 / tolerance ? "slower" : "faster");
}

msxbus_device *msxbus_attach(msxbus *bus, const msx_plugin *plugin,
                             const msxbus_device_config *config, msx_error *error)
{
    return msxbus_attach_with_crystal(bus, plugin, config, plugin->master_clock, error);
}

msxbus_device *msxbus_attach_with_crystal(msxbus *bus, const msx_plugin *plugin,
                                          const msxbus_device_config *config, uint32_t crystal,
                                          msx_error *error)
{
    if (!has_room(bus, error))
        return NULL;
    msxbus_device *device = &bus->devices[bus->device_count];
    *device = (msxbus_device){.plugin = plugin,
                              .sink = config->stream ? config->sink : NULL,
                              .sink_context = config->sink_context};
    uint64_t tick_rate = bus->tick_rate ? bus->tick_rate : plugin->master_clock;
    if (config->stream && !choose_stream(device, config->stream, error))
        return NULL;
    if (!fit_crystal(device, tick_rate, crystal, error) || !create_instance(device, config, error))
        return NULL;
    if (!claim_ports(bus, device, error)) {
        plugin->destroy(device->instance);
        return NULL;
    }
    bus->tick_rate = tick_rate;
    bus->device_count++;
    if (device->sink)
        msxbus_fit_slices(bus, device);
    return device;
}

size_t msxbus_device_count(const msxbus *bus)
{
    return bus->device_count;
}

msxbus_device *msxbus_device_at(const msxbus *bus, size_t index)
{
    return index < bus->device_count ? (msxbus_device *)&bus->devices[index] : NULL;
}

const msx_plugin *msxbus_device_plugin(const msxbus_device *device)
{
    return device->plugin;
}

msx_instance *msxbus_device_instance(const msxbus_device *device)
{
    return device->instance;
}

uint64_t msxbus_device_tick_rate(const msxbus_device *device)
{
    return device->tick_rate;
}

const msx_stream_info *msxbus_device_stream(const msxbus_device *device)
{
    return device->stream;
}

double msxbus_device_frame_rate(const msxbus_device *device)
{
    return device->stream ? device->clock * device->stream->frames / device->stream->cycles : 0;
}

const void *msxbus_device_extension(const msxbus_device *device, const char *name)
{
    return device->plugin->extension ? device->plugin->extension(name) : NULL;
}

const msx_port *msxbus_port(const msxbus *bus, uint16_t address)
{
    return bus->ports[(uint8_t)address];
}
