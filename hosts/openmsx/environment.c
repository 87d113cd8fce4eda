#include "hosts/openmsx/environment.h"

#include <stdio.h>
#include <string.h>

#include "util/error.h"

flag_variable environment_flag_variable(size_t index)
{
    flag_variable variable;
    snprintf(variable.name, sizeof variable.name, BRIDGE_FLAG "%zu", index + 1);
    return variable;
}

static bool take_named(device_flags *flags, const char *flag, const char *name, msx_error *error)
{
    const char *value = environment_value(name);
    return !value || device_flags_take(flags, flag, value, error);
}

static bool take_numbered(device_flags *flags, const char *text, msx_error *error)
{
    static const char *const kinds[] = {"device", "option"};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        size_t size = strlen(kinds[i]);
        if (strncmp(text, kinds[i], size) == 0 && text[size] == ' ')
            return device_flags_take(flags, kinds[i], text + size + 1, error);
    }
    return error_set(error, "a variable " BRIDGE_FLAG "* holds '%s', which is no flag", text);
}

bool environment_read_flags(device_flags *flags, msx_error *error)
{
    const char *text = NULL;
    for (size_t i = 0; (text = environment_value(environment_flag_variable(i).name)); i++)
        if (!take_numbered(flags, text, error))
            return false;
    return (flags->device_count || take_named(flags, "device", BRIDGE_DEVICE, error)) &&
           take_named(flags, "sram", BRIDGE_SRAM, error) &&
           take_named(flags, "rom", BRIDGE_ROM, error);
}
