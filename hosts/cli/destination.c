#include "hosts/cli/destination.h"

#include <string.h>

#include "hosts/common/plugins.h"
#include "hosts/common/same_file.h"
#include "msxbus/error.h"

static bool replaces_rom(const char *output, const cartridge *inserted)
{
    const msx_plugin *plugin = msxbus_device_plugin(cartridge_device(inserted));
    msxbus_recorded_device device = cartridge_recorded(inserted);
    for (size_t i = 0; i < device.option_count; i++)
        if (plugin_has_rom(plugin, device.options[i].key) &&
            output_replaces_input(output, device.options[i].value))
            return true;
    return false;
}

bool output_replaces_rom(const char *output, const machine *source)
{
    for (size_t i = 0; i < source->count; i++)
        if (replaces_rom(output, source->cartridges[i]))
            return true;
    return false;
}

bool destination_is_safe(const char *output, const machine *source, msx_error *error)
{
    if (!output_replaces_input(output, source->path) && !output_replaces_rom(output, source))
        return true;
    msxbus_fail(error, "this is also an input, and would be lost; choose another name");
    return destination_blame(output, error);
}

output_file *destination_open(const char *output, const machine *source, msx_error *error)
{
    return destination_is_safe(output, source, error) ? output_file_open(output, error) : NULL;
}

bool destination_commit(output_file **file, msx_error *error)
{
    output_file *closing = *file;
    *file = NULL;
    return !closing || output_file_commit(closing, error);
}

bool destination_blame(const char *output, msx_error *error)
{
    msx_error cause = *error;
    const char *name = !output                    ? "moonsound"
                       : strcmp(output, "-") == 0 ? "standard output"
                                                  : output;
    return msxbus_fail(error, "%s: %s", name, cause.text);
}
