#include "hosts/common/devices/known_roms.h"

#include <stdlib.h>

#include "hosts/common/files/paths.h"
#include "roms-manifest/places.h"
#include "roms-manifest/stand_in.h"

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
