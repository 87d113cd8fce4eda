#include "hosts/player/device_flags.h"

#include <string.h>

#include "hosts/player/cartridge.h"
#include "util/error.h"

enum { UNMATCHED = MSXBUS_MAX_DEVICES };

const char *device_name(const setup_device *device)
{
    return device->name ? device->name : SETUP_DEFAULT_DEVICE;
}

static bool add_option(device_flags *flags, const char *key, size_t key_size, const char *value,
                       size_t device, msx_error *error)
{
    if (flags->option_count == DEVICE_FLAGS_MAX_OPTIONS)
        return error_set(error, "the devices take at most %d options", DEVICE_FLAGS_MAX_OPTIONS);
    device_flag_option *option = &flags->options[flags->option_count++];
    *option = (device_flag_option){.value = value, .device = device};
    memcpy(option->key, key, key_size);
    return true;
}

bool device_flags_take(device_flags *flags, const char *flag, const char *value, msx_error *error)
{
    if (strcmp(flag, "device") == 0) {
        if (flags->device_count == MSXBUS_MAX_DEVICES)
            return error_set(error, "the bus holds at most %d devices", MSXBUS_MAX_DEVICES);
        flags->names[flags->device_count++] = value;
        return true;
    }
    if (strcmp(flag, "option") != 0)
        return add_option(flags, flag, strlen(flag), value, 0, error);
    size_t size = strcspn(value, "=");
    if (size == 0 || size >= DEVICE_FLAGS_KEY_SIZE || !value[size] || !value[size + 1])
        return error_set(error, "--option takes KEY=VALUE, such as base=20, not '%s'", value);
    return add_option(flags, value, size, value + size + 1, flags->device_count, error);
}

/* For each of the program's devices, the index of the --device that stands for it, or UNMATCHED. */
static void match_devices(const device_flags *flags, const bus_setup *setup, size_t *matches)
{
    bool taken[MSXBUS_MAX_DEVICES] = {false};
    for (size_t own = 0; own < setup->device_count; own++) {
        const char *name = device_name(&setup->devices[own]);
        size_t i = 0;
        while (i < flags->device_count && (taken[i] || strcmp(flags->names[i], name) != 0))
            i++;
        if (i == flags->device_count && !setup->devices[own].name)
            i = 0; /* a program that names no device is for whichever is there */
        matches[own] = i < flags->device_count ? i : UNMATCHED;
        if (matches[own] != UNMATCHED)
            taken[i] = true;
    }
}

const char *device_flags_left_out(const device_flags *flags, const bus_setup *setup)
{
    size_t matches[MSXBUS_MAX_DEVICES];
    match_devices(flags, setup, matches);
    for (size_t i = 0; flags->device_count && i < setup->device_count; i++)
        if (matches[i] == UNMATCHED)
            return setup->devices[i].name;
    return NULL;
}

/* 0 if there is no such plugin. */
static uint32_t master_clock(const device_catalog *catalog, const char *name, msx_error *error)
{
    void *handle;
    const msx_plugin *plugin = catalog->open_plugin(name, &handle, error);
    if (!plugin)
        return 0;
    uint32_t clock = plugin->master_clock;
    catalog->close_plugin(handle);
    return clock;
}

static bool choose_devices(const device_flags *flags, const device_catalog *catalog,
                           bus_setup *setup, msx_error *error)
{
    size_t matches[MSXBUS_MAX_DEVICES] = {0};
    match_devices(flags, setup, matches);
    if (!setup->tick_rate && matches[0] != 0)
        setup->tick_rate = master_clock(catalog, device_name(&setup->devices[0]), NULL);

    bus_setup chosen = SETUP_DEFAULT;
    for (size_t i = 0; i < flags->device_count; i++) {
        if (!master_clock(catalog, flags->names[i], error) ||
            !setup_add_device(&chosen, flags->names[i], 0, error)) {
            setup_free(&chosen);
            return false;
        }
    }
    for (size_t own = 0; own < setup->device_count; own++) {
        if (matches[own] == UNMATCHED)
            continue;
        setup_device *match = &chosen.devices[matches[own]], *old = &setup->devices[own];
        const setup_device rest = {.name = old->name};
        old->name = match->name;
        *match = *old;
        *old = rest;
    }
    setup_free(setup);
    memcpy(setup->devices, chosen.devices, sizeof setup->devices);
    setup->device_count = chosen.device_count;
    return true;
}

static const char *flag_prefix(const char *key)
{
    bool has_own_flag = !strcmp(key, "rom") || !strcmp(key, "sram") || !strcmp(key, "kernels");
    return has_own_flag ? "--" : "--option ";
}

short_text device_flag_for(const msx_option *option)
{
    const char *prefix = flag_prefix(option->key);
    short_text flag = {""};
    short_text_add(&flag, "%s%s%c%s", prefix, option->key, strchr(prefix, ' ') ? '=' : ' ',
                   option->value);
    return flag;
}

/* A plugin that will not load is taken to want it: inserting it tells the user more. */
static bool takes(const device_catalog *catalog, const setup_device *device, const char *key)
{
    void *handle;
    const msx_plugin *plugin = catalog->open_plugin(device_name(device), &handle, NULL);
    if (!plugin)
        return true;
    bool taken = plugin_takes(plugin, key);
    catalog->close_plugin(handle);
    return taken;
}

static bool give_to_all(const device_flag_option *option, const device_catalog *catalog,
                        bus_setup *setup, msx_error *error)
{
    bool taken = false;
    for (size_t i = 0; i < setup->device_count; i++) {
        if (!takes(catalog, &setup->devices[i], option->key))
            continue;
        if (!setup_set_option(&setup->devices[i], option->key, option->value, 0, error))
            return false;
        taken = true;
    }
    return taken || error_set(error, "none of its devices takes %s%s; leave that out",
                              flag_prefix(option->key), option->key);
}

bool device_flags_apply(const device_flags *flags, const device_catalog *catalog, bus_setup *setup,
                        msx_error *error)
{
    if (flags->device_count && !choose_devices(flags, catalog, setup, error))
        return false;
    /* Those for all come first, so that the others win. */
    for (size_t i = 0; i < flags->option_count; i++)
        if (!flags->options[i].device && !give_to_all(&flags->options[i], catalog, setup, error))
            return false;
    for (size_t i = 0; i < flags->option_count; i++) {
        const device_flag_option *option = &flags->options[i];
        if (option->device && !setup_set_option(&setup->devices[option->device - 1], option->key,
                                                option->value, 0, error))
            return false;
    }
    return true;
}

void device_flags_blame(const device_flags *flags, const char *key, msx_error *error)
{
    const msx_error cause = *error;
    for (size_t i = 0; i < flags->option_count; i++)
        if (strcmp(flags->options[i].key, key) == 0)
            error_set(error, "%s%s: %s", flags->options[i].device ? "--option " : flag_prefix(key),
                      key, cause.text);
}
