#include "hosts/common/known_roms.h"

#include <stdlib.h>

#include "hosts/common/paths.h"

manifest *known_roms_load(msx_error *error)
{
    char *path = paths_data(MANIFEST_FILE, error);
    manifest *list = path ? manifest_load(path, error) : NULL;
    free(path);
    return list;
}
