#include "roms-manifest/search.h"

#include <dirent.h>
#include <limits.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "roms-manifest/places.h"
#include "util/error.h"

enum { MAX_DEPTH = 32 };

typedef struct search {
    const manifest_rom *rom;
    rom_image *image;
    void *visited; /* a tsearch tree of the folders' real paths */
} search;

static int compare_paths(const void *a, const void *b)
{
    return strcmp(a, b);
}

/* A link upwards would widen the search, at worst to the whole disk. */
static bool encloses(const char *folder, const char *inner)
{
    size_t length = strlen(folder);
    return length == 1 || (strncmp(folder, inner, length) == 0 && inner[length] == '/');
}

/* The folder's real path, which the search owns; NULL if it is not to be entered. */
static const char *enter(search *state, const char *path, const char *parent)
{
    char *folder = realpath(path, NULL);
    if (folder && !(parent && encloses(folder, parent))) {
        char *const *entry = tsearch(folder, &state->visited, compare_paths);
        if (entry && *entry == folder)
            return folder;
    }
    free(folder);
    return NULL;
}

static int is_child(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static bool look_at(search *state, const char *path, const char *parent, int depth)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    if (S_ISREG(status.st_mode))
        return rom_image_read_known(state->image, path, (uint64_t)status.st_size, state->rom);
    if (!S_ISDIR(status.st_mode) || depth > MAX_DEPTH)
        return false;

    const char *folder = enter(state, path, parent);
    struct dirent **entries = NULL;
    int count = folder ? scandir(folder, &entries, is_child, alphasort) : 0;
    bool found = false;
    for (int i = 0; i < count; i++) {
        char child[PATH_MAX];
        if (!found && snprintf(child, sizeof child, "%s/%s", folder, entries[i]->d_name) < PATH_MAX)
            found = look_at(state, child, folder, depth + 1);
        free(entries[i]);
    }
    free(entries);
    return found;
}

static bool look_at_place(void *state, const char *place)
{
    return look_at(state, place, NULL, 0);
}

/* With no place, it takes the usual ones. */
static bool run_search(rom_image *image, const char *place, const char *installed,
                       const manifest_rom *rom)
{
    *image = (rom_image){0};
    search state = {.rom = rom, .image = image};
    bool found =
        place ? look_at_place(&state, place) : rom_places_visit(installed, look_at_place, &state);
    tdestroy(state.visited, free);
    return found;
}

bool rom_search_in(rom_image *image, const char *place, const manifest_rom *rom)
{
    return run_search(image, place, NULL, rom);
}

bool rom_search(rom_image *image, const char *installed, const manifest_rom *rom)
{
    return run_search(image, NULL, installed, rom);
}

bool rom_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool rom_open_given(rom_image *image, const char *path, const manifest_rom *known, size_t min_size,
                    size_t max_size, msx_error *error)
{
    const rom_wish wish = rom_wish_for(known, min_size, max_size);
    if (!known || !rom_is_folder(path))
        return rom_image_read(image, path, &wish, error);
    return rom_search_in(image, path, known) ||
           error_set(error, "%s: the %s is not in this folder; for another image, name its file",
                     path, known->title);
}
