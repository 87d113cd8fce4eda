/* One plugin by itself, for an emulator. Ticks cross as doubles, which are exact up to 2^53. */
#include "hosts/web/module/files.h"
#include "hosts/web/module/host.h"
#include "util/error.h"

enum { MOST_SETTINGS = 32 };

static msx_option options[MOST_SETTINGS];
static msx_rom roms[MOST_SETTINGS];
static msx_config config = {sizeof config, .open_streams = 1, .options = options, .roms = roms};
static const msx_plugin *plugin;
static const msx_state_extension *states;
static msx_instance *instance;

/* --- Creating it. Texts and ROMs must stay. */

EXPORTED bool cartridge_add_option(const char *key, const char *value)
{
    if (config.option_count == MOST_SETTINGS)
        return error_set(&module_error, "there are too many options");
    options[config.option_count++] = (msx_option){key, value};
    return true;
}

EXPORTED bool cartridge_add_rom(const char *key, const uint8_t *bytes, size_t size)
{
    if (config.rom_count == MOST_SETTINGS)
        return error_set(&module_error, "there are too many ROMs");
    roms[config.rom_count++] = (msx_rom){key, bytes, size};
    return true;
}

/* A tick rate of 0 stands for the master clock. Returns the rate, or 0 after a failure. */
EXPORTED double cartridge_create(const char *name, double tick_rate)
{
    void *handle;
    plugin = built_in_devices.open_plugin(name, &handle, &module_error);
    if (!plugin)
        return 0;
    states = plugin->extension(MSX_EXTENSION_STATE);
    config.tick_rate = tick_rate > 0 ? (uint64_t)tick_rate : plugin->master_clock;
    instance = plugin->create(&config, &module_error);
    return instance ? (double)config.tick_rate : 0;
}

/* -1 after the last. */
EXPORTED int cartridge_port(size_t index)
{
    size_t count;
    const msx_port *ports = plugin->ports(instance, &count);
    return index < count ? ports[index].number : -1;
}

/* --- The ABI's calls */

EXPORTED void cartridge_reset(double now)
{
    plugin->reset(instance, (msx_ticks)now);
}

EXPORTED void cartridge_write(double now, unsigned port, unsigned value)
{
    plugin->write(instance, (msx_ticks)now, (uint8_t)port, (uint8_t)value);
}

EXPORTED unsigned cartridge_read(double now, unsigned port)
{
    return plugin->read(instance, (msx_ticks)now, (uint8_t)port);
}

EXPORTED bool cartridge_irq(double now)
{
    return plugin->irq(instance, (msx_ticks)now);
}

/* -1 for never. */
EXPORTED double cartridge_next_irq_change(double now)
{
    msx_ticks change = plugin->next_irq_change(instance, (msx_ticks)now);
    return change == MSX_NEVER ? -1 : (double)change;
}

EXPORTED size_t cartridge_pull(double now, int16_t *frames, size_t capacity)
{
    return plugin->pull(instance, (msx_ticks)now, 0, frames, capacity);
}

EXPORTED size_t cartridge_state_size(void)
{
    return states->size(instance);
}

EXPORTED size_t cartridge_save(double now, uint8_t *state)
{
    return states->save(instance, (msx_ticks)now, state, states->size(instance));
}

/* Returns the time of the save, or -1 if the state is refused. */
EXPORTED double cartridge_load(const uint8_t *state, size_t size)
{
    msx_ticks now;
    return states->load(instance, state, size, &now, &module_error) ? (double)now : -1;
}
