#include "hosts/openmsx/launcher/launch_flags.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hosts/common/devices/plugins.h"
#include "hosts/common/files/same_file.h"
#include "hosts/openmsx/take.h"
#include "hosts/openmsx/user_files.h"
#include "util/error.h"

enum { RECORD, DEVICE, OPTION, SRAM, ROM, VALUE_COUNT };
static const char *const valued_flags[VALUE_COUNT] = {"--record", "--device", "--option", "--sram",
                                                      "--rom"};

typedef struct flag_values {
    const char *record;
    device_flags devices;
} flag_values;

/* The index of the flag, as "--name" or "--name=value", or VALUE_COUNT. */
static size_t find_valued_flag(const char *word)
{
    size_t length = strcspn(word, "="), i = 0;
    while (i < VALUE_COUNT &&
           (strlen(valued_flags[i]) != length || strncmp(word, valued_flags[i], length) != 0))
        i++;
    return i;
}

static bool take_switch(const char *word, launch_flags *flags)
{
    bool install = strcmp(word, "--install") == 0, uninstall = strcmp(word, "--uninstall") == 0;
    flags->install |= install;
    flags->uninstall |= uninstall;
    return install || uninstall;
}

static bool take_flags(char **words, flag_values *values, launch_flags *flags, msx_error *error)
{
    for (; *words; words++) {
        if (take_switch(*words, flags))
            continue;
        size_t flag = find_valued_flag(*words);
        if (flag == VALUE_COUNT)
            break;
        const char *equals = strchr(*words, '=');
        const char *value = equals ? equals + 1 : *++words;
        if (!value || !*value)
            return error_set(error, "%s needs a value", valued_flags[flag]);
        if (flag == RECORD)
            values->record = value;
        else if (!device_flags_take(&values->devices, valued_flags[flag] + 2, value, error))
            return false;
    }
    flags->rest = words;
    for (; *words; words++)
        if (find_valued_flag(*words) != VALUE_COUNT || take_switch(*words, flags))
            return error_set(error, "put %s before openMSX's own arguments", *words);
    return true;
}

static bool check_combination(int argc, const char *record, const launch_flags *flags,
                              msx_error *error)
{
    if (flags->uninstall && argc > 2)
        return error_set(error, "--uninstall takes no other argument");
    if (flags->install && (record || flags->rest_count))
        return error_set(error, "--install takes only --device, --option, --sram and --rom");
    for (size_t i = 0; record && i < flags->rest_count; i++)
        if (output_replaces_input(record, flags->rest[i]))
            return output_refuse_input(record, error);
    return true;
}

static bool try_recording(const char *name, const rack *devices, launch_flags *flags,
                          msx_error *error)
{
    take *trial = take_start(name, devices, error);
    if (!trial)
        return false;
    take_discard(trial);
    flags->record = user_files_absolute(name, error);
    return flags->record != NULL;
}

/* `length` is what asprintf said of the next one. */
static bool count_setting(launch_flags *flags, int length, msx_error *error)
{
    flags->setting_count += length >= 0;
    return length >= 0 || error_set(error, "out of memory");
}

static bool add_settings(launch_flags *flags, const setup_device *device, const msx_plugin *plugin,
                         msx_error *error)
{
    char **next = &flags->settings[flags->setting_count];
    bool good = count_setting(flags, asprintf(next++, "device %s", device_name(device)), error);
    for (size_t i = 0; good && i < device->option_count; i++) {
        const setup_option *option = &device->options[i];
        bool is_file = plugin_has_rom(plugin, option->key);
        char *path = is_file ? user_files_absolute(option->value, error) : NULL;
        const char *value = is_file ? path : option->value;
        good = value &&
               count_setting(flags, asprintf(next++, "option %s=%s", option->key, value), error);
        free(path);
    }
    return good;
}

static bool try_values(const flag_values *values, launch_flags *flags, msx_error *error)
{
    rack devices = {0};
    bus_setup setup = SETUP_DEFAULT;
    bool good = rack_fill(&devices, 0, &values->devices, NULL, error) &&
                (!values->record || try_recording(values->record, &devices, flags, error)) &&
                device_flags_apply(&values->devices, &setup, error);
    for (size_t i = 0; good && i < devices.count; i++)
        good = add_settings(flags, &setup.devices[i], rack_plugin(&devices, i), error);
    setup_free(&setup);
    rack_empty(&devices);
    return good;
}

bool launch_flags_parse(int argc, char **argv, launch_flags *flags, msx_error *error)
{
    flag_values values = {0};
    *flags = (launch_flags){0};
    if (!take_flags(argv + 1, &values, flags, error))
        return false;
    flags->rest_count = (size_t)(argv + argc - flags->rest);
    bool has_values = values.record || values.devices.device_count || values.devices.option_count;
    return check_combination(argc, values.record, flags, error) &&
           (!has_values || try_values(&values, flags, error));
}

void launch_flags_free(launch_flags *flags)
{
    for (size_t i = 0; i < flags->setting_count; i++)
        free(flags->settings[i]);
    free(flags->record);
}
