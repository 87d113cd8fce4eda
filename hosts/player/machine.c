#include "hosts/player/machine.h"

#include <math.h>
#include <string.h>

#include "input/lookalike.h"
#include "util/error.h"

enum { CRYSTAL_MIX_RATE = 44100, VOLUME_STEPS_PER_DOUBLING = 32 };

static bool on_sound(void *context, const int16_t *frames, size_t count)
{
    const machine_jack *jack = context;
    return jack->hooks.sound(jack->hooks.context, jack->source, frames, count);
}

static cartridge *insert(machine *built, size_t index, const device_flags *flags,
                         driver_fault *fault)
{
    const setup_device *device = &built->setup->devices[index];
    machine_jack *jack = &built->jacks[index];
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
        .program_path = built->path,
        .stream = jack->hooks.stream,
        .stream_is_optional = built->count > 1,
        .sink = on_sound,
        .sink_context = jack,
        .notice = jack->hooks.notice,
        .notice_context = jack->hooks.context,
        .patches = device->patches,
        .patch_count = device->patch_count,
    };

    size_t bad = device->option_count;
    cartridge *inserted = cartridge_insert(built->bus, &request, &bad, &fault->cause);
    if (inserted)
        return inserted;
    bool by_option = bad < device->option_count;
    fault->line = by_option ? device->options[bad].line : device->line;
    if (by_option && fault->line == 0)
        device_flags_blame(flags, device->options[bad].key, &fault->cause);
    const char *value = by_option ? device->options[bad].value : "";
    const char *lookalike = lookalike_in(value, strlen(value));
    if (lookalike)
        error_append(&fault->cause, "; the value has %s", lookalike);
    return NULL;
}

static bool refuse_tap(const machine *built, const char *tap, msx_error *error)
{
    word_list taps = {0};
    error_set(error, "none of its devices has a stream '%.100s'; they have ", tap);
    for (size_t i = 0; i < built->count; i++) {
        const msx_plugin *plugin = msxbus_device_plugin(cartridge_device(built->cartridges[i]));
        for (size_t n = 0; n < plugin->stream_count; n++)
            word_list_include(&taps, plugin->streams[n].name);
    }
    word_list_describe(&taps, error);
    return false;
}

static void mention_left_out(const device_flags *flags, const bus_setup *setup,
                             const machine_hooks *hooks)
{
    const char *name = device_flags_left_out(flags, setup);
    if (!name)
        return;
    bool is_named = false;
    for (size_t i = 0; i < flags->device_count; i++)
        is_named |= strcmp(flags->names[i], name) == 0;
    msx_error line;
    error_set(&line, "it asks for a device that is left out; add %s--device %s to have it",
              is_named ? "another " : "", name);
    hooks->notice(hooks->context, line.text);
}

bool machine_build(machine *built, bus_setup *setup, const char *path, const arguments *given,
                   const machine_hooks *hooks, driver_fault *fault)
{
    msx_error *error = &fault->cause;
    built->path = path;
    built->setup = setup;
    mention_left_out(&given->devices, setup, hooks);
    if (!device_flags_apply(&given->devices, setup, error))
        return false;
    built->bus = msxbus_create(setup->tick_rate, error);
    if (!built->bus)
        return false;
    built->count = setup->device_count;
    size_t sources = 0;
    for (size_t i = 0; i < built->count; i++) {
        built->jacks[i] = (machine_jack){*hooks, sources};
        built->cartridges[i] = insert(built, i, &given->devices, fault);
        if (!built->cartridges[i])
            return false;
        sources += machine_is_heard(built, i);
    }
    return sources > 0 || !hooks->stream || refuse_tap(built, hooks->stream, error);
}

bool machine_is_heard(const machine *built, size_t device)
{
    return msxbus_device_stream(cartridge_device(built->cartridges[device])) != NULL;
}

double machine_seconds(const machine *built, msx_ticks ticks)
{
    return (double)ticks / (double)msxbus_tick_rate(built->bus);
}

sound_plan machine_sound_plan(const machine *built, uint32_t rate)
{
    sound_plan plan = {.gain = 1};
    bool has_crystal = false, rates_differ = false, is_mix = false;
    for (size_t i = 0; i < built->count; i++) {
        const msxbus_device *device = cartridge_device(built->cartridges[i]);
        const msx_plugin *plugin = msxbus_device_plugin(device);
        if (!machine_is_heard(built, i))
            continue;
        plan.source_rates[plan.source_count++] = msxbus_device_frame_rate(device);
        rates_differ |= msxbus_device_frame_rate(device) != plan.source_rates[0];
        has_crystal |= cartridge_clock(built->cartridges[i]) != plugin->master_clock;
        is_mix |= msxbus_device_stream(device) == plugin->streams;
    }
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
    for (size_t i = 0; i < built->count; i++)
        cartridge_free(built->cartridges[i]);
}
