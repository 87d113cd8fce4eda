#include "hosts/openmsx/user_files.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hosts/common/plugins.h"
#include "hosts/common/same_file.h"
#include "msxbus/error.h"

char *user_files_absolute(const char *name, msx_error *error)
{
    char folder[PATH_MAX] = "", *path = NULL;
    if ((*name == '/' || getcwd(folder, sizeof folder)) &&
        asprintf(&path, "%s%s%s", folder, *folder ? "/" : "", name) >= 0)
        return path;
    msxbus_fail(error, "%s: cannot find its folder: %s", name, strerror(errno));
    return NULL;
}

bool user_files_refuse_input(const char *name, msx_error *error)
{
    return msxbus_fail(error, "%s: this is also an input, and would be lost; choose another name",
                       name);
}

static bool replaces_rom(const char *name, const rack *devices, size_t index)
{
    msxbus_recorded_device device = cartridge_recorded(devices->cartridges[index]);
    for (size_t i = 0; i < device.option_count; i++)
        if (plugin_has_rom(rack_plugin(devices, index), device.options[i].key) &&
            output_replaces_input(name, device.options[i].value))
            return true;
    return false;
}

/* A pipe would stall the emulator, and standard output carries openMSX's own text. */
static bool can_take_recording(const char *name, const rack *devices, msx_error *error)
{
    struct stat info;
    if (strcmp(name, "-") == 0 || (stat(name, &info) == 0 && !S_ISREG(info.st_mode)))
        return msxbus_fail(error, "%s: in openMSX a recording needs a plain file", name);
    for (size_t i = 0; i < devices->count; i++)
        if (replaces_rom(name, devices, i))
            return user_files_refuse_input(name, error);
    return true;
}

output_file *user_files_open_recording(const char *name, const rack *devices, char **path,
                                       msx_error *error)
{
    *path = can_take_recording(name, devices, error) ? user_files_absolute(name, error) : NULL;
    return *path ? output_file_open(*path, error) : NULL;
}
