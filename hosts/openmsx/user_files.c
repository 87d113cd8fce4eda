#include "hosts/openmsx/user_files.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

/* A pipe would stall the emulator, and standard output carries openMSX's own text. */
static bool can_take_recording(const char *name, const cartridge *inserted, msx_error *error)
{
    struct stat info;
    if (strcmp(name, "-") == 0 || (stat(name, &info) == 0 && !S_ISREG(info.st_mode)))
        return msxbus_fail(error, "%s: in openMSX a recording needs a plain file", name);
    const msx_plugin *plugin = msxbus_device_plugin(cartridge_device(inserted));
    msxbus_recorded_device device = cartridge_recorded(inserted);
    for (size_t i = 0; i < device.option_count; i++)
        for (size_t rom = 0; rom < plugin->rom_count; rom++)
            if (strcmp(device.options[i].key, plugin->roms[rom].key) == 0 &&
                output_replaces_input(name, device.options[i].value))
                return user_files_refuse_input(name, error);
    return true;
}

output_file *user_files_open_recording(const char *name, const cartridge *inserted, char **path,
                                       msx_error *error)
{
    *path = can_take_recording(name, inserted, error) ? user_files_absolute(name, error) : NULL;
    return *path ? output_file_open(*path, error) : NULL;
}
