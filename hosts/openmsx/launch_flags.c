#include "hosts/openmsx/launch_flags.h"

#include <stdlib.h>
#include <string.h>

#include "hosts/common/same_file.h"
#include "hosts/openmsx/user_files.h"
#include "msxbus/error.h"

enum { SRAM, ROM, RECORD, VALUE_COUNT };
static const char *const valued_flags[VALUE_COUNT] = {"--sram", "--rom", "--record"};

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

static bool take_flags(char **words, const char **values, launch_flags *flags, msx_error *error)
{
    for (; *words; words++) {
        if (take_switch(*words, flags))
            continue;
        size_t flag = find_valued_flag(*words);
        if (flag == VALUE_COUNT)
            break;
        const char *equals = strchr(*words, '=');
        values[flag] = equals ? equals + 1 : *++words;
        if (!values[flag] || !*values[flag])
            return msxbus_fail(error, "%s needs a value", valued_flags[flag]);
    }
    flags->rest = words;
    for (; *words; words++)
        if (find_valued_flag(*words) != VALUE_COUNT || take_switch(*words, flags))
            return msxbus_fail(error, "put %s before openMSX's own arguments", *words);
    return true;
}

static bool check_combination(int argc, const char **values, const launch_flags *flags,
                              msx_error *error)
{
    if (flags->uninstall && argc > 2)
        return msxbus_fail(error, "--uninstall takes no other argument");
    if (flags->install && (values[RECORD] || flags->rest_count))
        return msxbus_fail(error, "--install takes only --sram and --rom");
    for (size_t i = 0; values[RECORD] && i < flags->rest_count; i++)
        if (output_replaces_input(values[RECORD], flags->rest[i]))
            return user_files_refuse_input(values[RECORD], error);
    return true;
}

static bool try_recording(const char *name, const cartridge *inserted, launch_flags *flags,
                          msx_error *error)
{
    output_file *file = user_files_open_recording(name, inserted, &flags->record, error);
    bool opened = file != NULL;
    output_file_discard(file);
    return opened;
}

static bool try_values(const char **values, launch_flags *flags, msx_error *error)
{
    msx_option options[2];
    cartridge_request request = {.device = LAUNCH_DEVICE, .options = options};
    if (values[SRAM])
        options[request.option_count++] = (msx_option){"sram", values[SRAM]};
    if (values[ROM])
        options[request.option_count++] = (msx_option){"rom", values[ROM]};
    msxbus *bus = msxbus_create(0, error);
    cartridge *inserted = bus ? cartridge_insert(bus, &request, NULL, error) : NULL;
    bool good =
        inserted && (!values[RECORD] || try_recording(values[RECORD], inserted, flags, error));
    msxbus_destroy(bus);
    cartridge_free(inserted);
    return good;
}

bool launch_flags_parse(int argc, char **argv, launch_flags *flags, msx_error *error)
{
    const char *values[VALUE_COUNT] = {NULL};
    *flags = (launch_flags){0};
    if (!take_flags(argv + 1, values, flags, error))
        return false;
    flags->rest_count = (size_t)(argv + argc - flags->rest);
    if (!check_combination(argc, values, flags, error))
        return false;
    if ((values[SRAM] || values[ROM] || values[RECORD]) && !try_values(values, flags, error))
        return false;
    flags->sram = values[SRAM];
    flags->rom = values[ROM] ? user_files_absolute(values[ROM], error) : NULL;
    return flags->rom || !values[ROM];
}

void launch_flags_free(launch_flags *flags)
{
    free(flags->rom);
    free(flags->record);
}
