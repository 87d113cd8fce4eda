#include "roms-manifest/places.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Debian's, a local build's, and that of openMSX's own installer. */
#define OPENMSX_SYSTEM_FOLDERS                                                                     \
    "/usr/share/openmsx/systemroms:/usr/local/share/openmsx/systemroms:"                           \
    "/opt/openMSX/share/systemroms"

/* False if the variable is not set. */
static bool below(char path[PATH_MAX], const char *variable, const char *rest)
{
    const char *base = getenv(variable);
    return base && *base && snprintf(path, PATH_MAX, "%s/%s", base, rest) < PATH_MAX;
}

/* Our folder among the user's data. False if the user has no home. */
static bool rom_user_folder(char folder[PATH_MAX])
{
    /* XDG has a relative path ignored. */
    return (below(folder, "XDG_DATA_HOME", "moonsound") && *folder == '/') ||
           below(folder, "HOME", ".local/share/moonsound");
}

bool rom_user_file(char path[PATH_MAX], const char *name)
{
    char folder[PATH_MAX];
    return rom_user_folder(folder) &&
           snprintf(path, PATH_MAX, "%s/roms/%s", folder, name) < PATH_MAX;
}

static bool openmsx_user_folder(char folder[PATH_MAX])
{
    return below(folder, "OPENMSX_USER_DATA", "systemroms") ||
           below(folder, "OPENMSX_HOME", "share/systemroms") ||
           below(folder, "HOME", ".openMSX/share/systemroms");
}

bool path_list_visit(const char *list, place_visitor visit, void *context)
{
    while (list && *list) {
        size_t length = strcspn(list, ":");
        char place[PATH_MAX];
        if (length > 0 && length < sizeof place) {
            memcpy(place, list, length);
            place[length] = '\0';
            if (visit(context, place))
                return true;
        }
        list += length + (list[length] == ':');
    }
    return false;
}

typedef struct shared_visit {
    const char *installed;
    place_visitor visit;
    void *context;
} shared_visit;

static bool visit_our_part(void *context, const char *base)
{
    const shared_visit *shared = context;
    char folder[PATH_MAX];
    const char *slash = base[strlen(base) - 1] == '/' ? "" : "/";
    return *base == '/' && snprintf(folder, PATH_MAX, "%s%smoonsound", base, slash) < PATH_MAX &&
           !(shared->installed && strcmp(folder, shared->installed) == 0) &&
           shared->visit(shared->context, folder);
}

static bool visit_shared_folders(const char *installed, place_visitor visit, void *context)
{
    const char *bases = getenv("XDG_DATA_DIRS");
    return (installed && visit(context, installed)) ||
           path_list_visit(bases && *bases ? bases : "/usr/local/share:/usr/share", visit_our_part,
                           &(shared_visit){installed, visit, context});
}

bool rom_places_visit(const char *installed, place_visitor visit, void *context)
{
    char folder[PATH_MAX];
    if (path_list_visit(getenv("MOONSOUND_ROM_PATH"), visit, context) ||
        (rom_user_folder(folder) && visit(context, folder)) ||
        (openmsx_user_folder(folder) && visit(context, folder)) ||
        visit_shared_folders(installed, visit, context))
        return true;
    if (below(folder, "OPENMSX_SYSTEM_DATA", "systemroms"))
        return visit(context, folder);
    return path_list_visit(OPENMSX_SYSTEM_FOLDERS, visit, context);
}
