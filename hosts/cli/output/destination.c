#include "hosts/cli/output/destination.h"

#include "hosts/common/files/output_file.h"
#include "util/error.h"

bool output_replaces_rom(const char *output, const machine *source)
{
    for (size_t i = 0; i < source->count; i++)
        if (cartridge_rom_is_replaced_by(source->cartridges[i], output))
            return true;
    return false;
}

bool destination_is_safe(const char *output, const machine *source, msx_error *error)
{
    bool is_input = output_replaces_input(output, source->path) ||
                    output_replaces_input(output, "-") || output_replaces_rom(output, source);
    return !is_input || output_refuse_input(output, error);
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
    return error_set(error, "%s: %s", output ? output_file_title(output) : "moonsound", cause.text);
}
