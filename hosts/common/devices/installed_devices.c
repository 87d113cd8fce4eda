#include "hosts/common/devices/installed_devices.h"

#include <stdlib.h>
#include <string.h>

#include "drivers/setup.h"
#include "hosts/common/files/paths.h"
#include "roms-manifest/places.h"
#include "roms-manifest/stand_in.h"

msxbus_module *plugin_open(const char *name, msx_error *error)
{
    char *path = paths_plugin(name, error);
    msxbus_module *module = path ? msxbus_module_open(path, error) : NULL;
    free(path);
    return module;
}

size_t plugin_rom_index(const msx_plugin *plugin, const char *key)
{
    size_t i = 0;
    while (i < plugin->rom_count && strcmp(plugin->roms[i].key, key) != 0)
        i++;
    return i;
}

bool plugin_has_rom(const msx_plugin *plugin, const char *key)
{
    return plugin_rom_index(plugin, key) < plugin->rom_count;
}

bool plugin_has_stream(const msx_plugin *plugin, const char *name)
{
    for (size_t i = 0; name && i < plugin->stream_count; i++)
        if (strcmp(plugin->streams[i].name, name) == 0)
            return true;
    return false;
}

bool plugin_takes(const msx_plugin *plugin, const char *key)
{
    for (size_t i = 0; i < plugin->option_count; i++)
        if (strcmp(plugin->options[i].key, key) == 0)
            return true;
    return plugin_has_rom(plugin, key) || strcmp(key, SETUP_CRYSTAL_OPTION) == 0;
}

manifest *known_roms_load(msx_error *error)
{
    char *path = paths_data(MANIFEST_FILE, error);
    manifest *list = path ? manifest_load(path, error) : NULL;
    free(path);
    return list;
}

bool known_roms_stand_in(rom_image *image, const manifest_rom *rom)
{
    *image = (rom_image){0};
    if (!rom->stand_in)
        return false;
    char users[PATH_MAX];
    if (rom_user_file(users, rom->stand_in) && rom_stand_in_map(image, users, rom))
        return true;
    char *installed = paths_data(rom->stand_in, NULL);
    bool found = installed && rom_stand_in_map(image, installed, rom);
    free(installed);
    return found;
}
