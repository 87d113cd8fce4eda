#include "hosts/cli/machine.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hosts/common/paths.h"
#include "msxbus/error.h"

enum { CRYSTAL_MIX_RATE = 44100, VOLUME_STEPS_PER_DOUBLING = 32 };

bool plugin_has_rom(const msx_plugin *plugin, const char *key)
{
    for (size_t i = 0; i < plugin->rom_count; i++)
        if (strcmp(plugin->roms[i].key, key) == 0)
            return true;
    return false;
}

static bool plugin_takes(const msx_plugin *plugin, const char *key)
{
    for (size_t i = 0; i < plugin->option_count; i++)
        if (strcmp(plugin->options[i].key, key) == 0)
            return true;
    return plugin_has_rom(plugin, key);
}

static const char *device_name(const setup_device *device)
{
    return device->name ? device->name : SETUP_DEFAULT_DEVICE;
}

static bool anchor_files(setup_device *device, const msx_plugin *plugin, const char *path,
                         msx_error *error)
{
    const char *slash = strrchr(path, '/');
    for (size_t i = 0; slash && i < device->option_count; i++) {
        setup_option *option = &device->options[i];
        if (!plugin_has_rom(plugin, option->key) || option->value[0] == '/')
            continue;
        char *anchored;
        if (asprintf(&anchored, "%.*s/%s", (int)(slash - path), path, option->value) < 0)
            return msxbus_fail(error, "out of memory");
        free(option->value);
        option->value = anchored;
    }
    return true;
}

/* Only the plugin knows which options it takes, and which of them are files. */
static bool load_plugin(machine *built, setup_device *device, const char *path, msx_error *error)
{
    char *plugin_path = paths_plugin(device_name(device), error);
    msxbus_module *module = plugin_path ? msxbus_module_open(plugin_path, error) : NULL;
    free(plugin_path);
    if (!module)
        return false;
    built->modules[built->count++] = module;
    return anchor_files(device, msxbus_module_plugin(module), path, error);
}

static bool apply_flag(const machine *built, bus_setup *setup, msx_option flag, msx_error *error)
{
    bool taken = false;
    for (size_t i = 0; i < built->count; i++) {
        if (!plugin_takes(msxbus_module_plugin(built->modules[i]), flag.key))
            continue;
        if (!setup_set_option(&setup->devices[i], flag.key, flag.value, 0, error))
            return false;
        taken = true;
    }
    return taken || msxbus_fail(error, "none of its devices takes --%s; leave that out", flag.key);
}

static bool on_sound(void *context, const int16_t *frames, size_t count)
{
    const machine_jack *jack = context;
    return jack->hooks.sound(jack->hooks.context, jack->device, frames, count);
}

static cartridge *insert(msxbus *bus, const setup_device *device, machine_jack *jack,
                         driver_fault *fault)
{
    msx_option options[SETUP_MAX_OPTIONS];
    bool by_program[SETUP_MAX_OPTIONS];
    for (size_t i = 0; i < device->option_count; i++) {
        options[i] = (msx_option){device->options[i].key, device->options[i].value};
        by_program[i] = device->options[i].line != 0;
    }
    const cartridge_request request = {
        .device = device_name(device),
        .options = options,
        .option_count = device->option_count,
        .by_program = by_program,
        .stream = jack->hooks.stream,
        .sink = on_sound,
        .sink_context = jack,
        .notice = jack->hooks.notice,
        .notice_context = jack->hooks.context,
        .patches = device->patches,
        .patch_count = device->patch_count,
    };

    size_t bad = device->option_count;
    msx_error error;
    cartridge *inserted = cartridge_insert(bus, &request, &bad, &error);
    if (inserted)
        return inserted;
    bool by_option = bad < device->option_count;
    fault->line = by_option ? device->options[bad].line : device->line;
    fault->cause = error;
    if (by_option && fault->line == 0 &&
        strcmp(device->options[bad].key, SETUP_CRYSTAL_OPTION) != 0)
        msxbus_fail(&fault->cause, "--%s: %s", device->options[bad].key, error.text);
    return NULL;
}

bool machine_build(machine *built, bus_setup *setup, const char *path, const arguments *given,
                   const machine_hooks *hooks, driver_fault *fault)
{
    msx_error *error = &fault->cause;
    built->path = path;
    built->setup = setup;
    for (size_t i = 0; i < setup->device_count; i++) {
        if (!load_plugin(built, &setup->devices[i], path, error)) {
            fault->line = setup->devices[i].line;
            return false;
        }
    }
    for (size_t i = 0; i < DEVICE_FLAG_COUNT; i++)
        if (given->device_flags[i].value &&
            !apply_flag(built, setup, given->device_flags[i], error))
            return false;
    built->bus = msxbus_create(setup->tick_rate, error);
    for (size_t i = 0; built->bus && i < built->count; i++) {
        built->jacks[i] = (machine_jack){*hooks, i};
        built->cartridges[i] = insert(built->bus, &setup->devices[i], &built->jacks[i], fault);
        if (!built->cartridges[i])
            return false;
    }
    return built->bus != NULL;
}

double machine_seconds(const machine *built, msx_ticks ticks)
{
    return (double)ticks / (double)msxbus_tick_rate(built->bus);
}

sound_plan machine_sound_plan(const machine *built, uint32_t rate)
{
    sound_plan plan = {.source_count = built->count, .gain = 1};
    bool has_crystal = false, rates_differ = false;
    for (size_t i = 0; i < built->count; i++) {
        const msxbus_device *device = cartridge_device(built->cartridges[i]);
        plan.source_rates[i] = msxbus_device_frame_rate(device);
        rates_differ |= plan.source_rates[i] != plan.source_rates[0];
        has_crystal |=
            cartridge_clock(built->cartridges[i]) != msxbus_device_plugin(device)->master_clock;
    }
    const msxbus_device *first = cartridge_device(built->cartridges[0]);
    bool is_mix = msxbus_device_stream(first) == msxbus_device_plugin(first)->streams;
    plan.rate = rate ? rate : is_mix && has_crystal ? CRYSTAL_MIX_RATE : plan.source_rates[0];
    plan.timed = rates_differ || (has_crystal && plan.rate != plan.source_rates[0]);
    if (is_mix) {
        plan.gain = exp2((double)built->setup->volume / VOLUME_STEPS_PER_DOUBLING);
        plan.fade_start = machine_seconds(built, built->setup->fade_start);
        plan.fade_length = machine_seconds(built, built->setup->fade_length);
    }
    return plan;
}

const msx_voices_extension *machine_voices(const machine *built, size_t device)
{
    return msxbus_device_extension(cartridge_device(built->cartridges[device]),
                                   MSX_EXTENSION_VOICES);
}

const char *machine_title(const machine *built)
{
    const char *title = built->setup->title, *slash = strrchr(built->path, '/');
    if (title && *title)
        return title;
    if (strcmp(built->path, "-") == 0)
        return "standard input";
    return slash ? slash + 1 : built->path;
}

void machine_free(machine *built)
{
    msxbus_destroy(built->bus);
    for (size_t i = 0; i < built->count; i++) {
        cartridge_free(built->cartridges[i]);
        msxbus_module_close(built->modules[i]);
    }
}
