#include "hosts/player/cartridge_set.h"

#include <string.h>

#include "input/lookalike.h"
#include "util/error.h"

static bool on_sound(void *context, const int16_t *frames, size_t count)
{
    const struct device_sink *sink = context;
    const cartridge_set_request *request = &sink->set->request;
    return request->sound(request->context, sink->device, frames, count);
}

static bool add(cartridge_set *set, const cartridge_request *request, size_t *bad_option,
                msx_error *error)
{
    cartridge *inserted = cartridge_insert(set->bus, request, bad_option, error);
    if (inserted)
        set->cartridges[set->count++] = inserted;
    return inserted != NULL;
}

static void blame_option(const setup_option *option, const device_flags *flags, driver_fault *fault)
{
    fault->line = option->line;
    if (option->line == 0)
        device_flags_blame(flags, option->key, &fault->cause);
    const char *lookalike = lookalike_in(option->value, strlen(option->value));
    if (lookalike)
        error_append(&fault->cause, "; the value has %s", lookalike);
}

static bool insert_next(cartridge_set *set, const bus_setup *setup, driver_fault *fault)
{
    const setup_device *device = &setup->devices[set->count];
    msx_option options[SETUP_MAX_OPTIONS];
    bool by_program[SETUP_MAX_OPTIONS];
    for (size_t i = 0; i < device->option_count; i++) {
        options[i] = (msx_option){device->options[i].key, device->options[i].value};
        by_program[i] = device->options[i].line != 0;
    }
    set->sinks[set->count] = (struct device_sink){set, set->count};
    const cartridge_request request = {
        .device = device_name(device),
        .options = options,
        .option_count = device->option_count,
        .catalog = set->request.catalog,
        .by_program = by_program,
        .program = set->request.program,
        .stream = set->request.stream,
        .stream_is_optional = set->request.stream_is_optional && setup->device_count > 1,
        .sink = on_sound,
        .sink_context = &set->sinks[set->count],
        .notice = set->request.notice,
        .notice_context = set->request.context,
        .holds_advice = set->request.holds_advice,
        .patches = device->patches,
        .patch_count = device->patch_count,
    };
    size_t bad = device->option_count;
    if (add(set, &request, &bad, &fault->cause))
        return true;
    fault->line = device->line;
    if (bad < device->option_count)
        blame_option(&device->options[bad], set->request.flags, fault);
    return false;
}

static void mention_left_out(const cartridge_set_request *request, const bus_setup *setup)
{
    const char *name = device_flags_left_out(request->flags, setup);
    if (!name || !request->notice)
        return;
    bool is_named = false;
    for (size_t i = 0; i < request->flags->device_count; i++)
        is_named |= strcmp(request->flags->names[i], name) == 0;
    short_text line = {""};
    short_text_add(&line, "it asks for a device that is left out; add %s--device %s to have it",
                   is_named ? "another " : "", name);
    request->notice(request->context, line.text);
}

bool cartridge_set_build(cartridge_set *set, bus_setup *setup, const cartridge_set_request *request,
                         driver_fault *fault)
{
    set->request = *request;
    mention_left_out(request, setup);
    if (device_flags_apply(request->flags, request->catalog, setup, &fault->cause))
        set->bus = msxbus_create(setup->tick_rate, &fault->cause);
    bool good = set->bus != NULL;
    while (good && set->count < setup->device_count)
        good = insert_next(set, setup, fault);
    if (!good)
        cartridge_set_empty(set);
    return good;
}

bool cartridge_set_copy(cartridge_set *set, const cartridge_set *model, msx_error *error)
{
    set->bus = msxbus_create(msxbus_tick_rate(model->bus), error);
    bool good = set->bus != NULL;
    for (size_t i = 0; good && i < model->count; i++) {
        msxbus_recorded_device device = cartridge_recorded(model->cartridges[i]);
        const cartridge_request request = {device.name, device.options, device.option_count,
                                           .catalog = model->request.catalog};
        good = add(set, &request, NULL, error);
    }
    if (!good)
        cartridge_set_empty(set);
    return good;
}

void cartridge_set_empty(cartridge_set *set)
{
    msxbus_destroy(set->bus);
    for (size_t i = 0; i < set->count; i++)
        cartridge_free(set->cartridges[i]);
    *set = (cartridge_set){0};
}

void cartridge_set_mute(const cartridge_set *set, const uint64_t *voices)
{
    for (size_t i = 0; i < set->count; i++) {
        const cartridge *each = set->cartridges[i];
        const msx_voices_extension *table = cartridge_extension(each, MSX_EXTENSION_VOICES);
        if (table)
            table->mute(each->instance, msxbus_now(set->bus), voices[i]);
    }
}
