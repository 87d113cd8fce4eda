#include "hosts/common/devices/installed_devices.h"

#include <unistd.h>

#include "hosts/common/files/output_file.h"
#include "hosts/common/files/paths.h"
#include "roms-manifest/places.h"
#include "roms-manifest/search.h"
#include "roms-manifest/stand_in.h"
#include "util/error.h"

/* --- Plugins */

static const msx_plugin *open_plugin(const char *name, void **handle, msx_error *error)
{
    char *path = paths_plugin(name, error);
    *handle = path ? msxbus_module_open(path, error) : NULL;
    free(path);
    return *handle ? msxbus_module_plugin(*handle) : NULL;
}

static void close_plugin(void *handle)
{
    msxbus_module_close(handle);
}

/* --- ROMs */

manifest *known_roms_load(msx_error *error)
{
    char *path = paths_data(MANIFEST_FILE, error);
    manifest *list = path ? manifest_load(path, error) : NULL;
    free(path);
    return list;
}

bool known_roms_search(rom_image *image, const manifest_rom *rom)
{
    char *installed = paths_data_folder();
    bool found = rom_search(image, installed, rom);
    free(installed);
    return found;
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

typedef struct rom_file {
    rom_image image;
    bool given; /* named by an option, and not found by a search */
} rom_file;

static const char *beside_program(const rom_query *query, char path[PATH_MAX])
{
    const char *slash = query->program ? strrchr(query->program, '/') : NULL;
    if (!slash || *query->name == '/')
        return query->name;
    snprintf(path, PATH_MAX, "%.*s/%s", (int)(slash - query->program), query->program, query->name);
    return path;
}

/* Whether the path is that of the known ROM's stand-in, here or on the computer that the program
 * came from. If it is here, it becomes the image. */
static bool names_stand_in(rom_image *image, const char *path, const manifest_rom *known)
{
    const char *slash = strrchr(path, '/');
    return known && known->stand_in && strcmp(slash ? slash + 1 : path, known->stand_in) == 0 &&
           (rom_stand_in_map(image, path, known) || access(path, F_OK) != 0);
}

/* Takes the known ROM, or else a stand-in: the one that `image` has, or the usual one. */
static void search(rom_image *image, const rom_query *query, const manifest_rom *known,
                   short_text *notice)
{
    rom_image real;
    if (!known) {
        short_text_add(notice,
                       "the program plays from a ROM that %s was not given; name its file with the "
                       "option '%s', as in --option %s=FILE",
                       query->device, query->info->key, query->info->key);
    } else if (known_roms_search(&real, known)) {
        rom_image_free(image);
        *image = real;
    } else if (image->data || known_roms_stand_in(image, known)) {
        short_text_add(notice,
                       "the %s was not found, so its tones come from a free stand-in; "
                       "'moonsound rom add FILE' installs the real one",
                       known->title);
    } else {
        short_text_add(notice,
                       "the program plays from the %s (%s), which was not found; install it with "
                       "'moonsound rom add FILE', or name an image with --rom",
                       known->title, known->file);
    }
}

static bool open_rom(const rom_query *query, found_rom *rom, msx_error *error)
{
    rom_file *file = rom->handle = allocate_zeroed(sizeof *file, error);
    if (!file)
        return false;
    char room[PATH_MAX];
    const char *path = query->name ? beside_program(query, room) : NULL;
    /* A file that the user names can do without it: it only picks among an archive's files. */
    bool needs_list = !path || query->program || rom_is_folder(path);
    manifest *list = known_roms_load(needs_list ? error : NULL);
    if (!list && needs_list)
        return false;
    const msx_rom_info *info = query->info;
    const manifest_rom *known = list ? manifest_find_rom(list, query->device, info->key) : NULL;
    /* A stand-in that a program names gives way to the known ROM. So a recording that was made
     * without that ROM gets it where it is installed. */
    file->given = path && !(query->program && names_stand_in(&file->image, path, known));
    bool good = true;
    if (file->given)
        good = rom_open_given(&file->image, path, known, info->min_size, info->max_size, error);
    else
        search(&file->image, query, known, &rom->notice);
    manifest_free(list);
    rom->bytes = file->image.data;
    rom->size = file->image.size;
    rom->name = file->image.path;
    return good;
}

static void close_rom(found_rom *rom)
{
    rom_file *file = rom->handle;
    if (file)
        rom_image_free(&file->image);
    free(file);
}

const device_catalog installed_devices = {open_plugin, close_plugin, open_rom, close_rom};

bool installed_rom_is_users_own(const cartridge *owner, const cartridge_rom *rom)
{
    const rom_file *file = rom->found.handle;
    if (!file->given || rom_image_is_stand_in(&file->image))
        return false;
    manifest *list = known_roms_load(NULL);
    const manifest_rom *known =
        list ? manifest_find_rom(list, owner->plugin->name, rom->info->key) : NULL;
    bool own = !known || !rom_image_is(&file->image, known);
    manifest_free(list);
    return own;
}

bool output_replaces_rom(const char *output, const cartridge_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        const cartridge *each = set->cartridges[i];
        for (const cartridge_rom *rom = each->roms; rom < each->roms + each->plugin->rom_count;
             rom++)
            if (rom->found.name && output_replaces_input(output, rom->found.name))
                return true;
    }
    return false;
}
