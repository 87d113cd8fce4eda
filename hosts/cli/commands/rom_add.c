#include "hosts/cli/commands/rom_add.h"

#include <sys/stat.h>

#include "hosts/common/files/folders.h"
#include "hosts/common/files/output_file.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "roms-manifest/places.h"
#include "roms-manifest/search.h"
#include "util/error.h"

static bool file_holds(const char *path, const manifest_rom *rom)
{
    rom_image image;
    if (rom_is_folder(path) || !rom_search_in(&image, path, rom))
        return false;
    rom_image_free(&image);
    return true;
}

/* A file of the user's that has the name, but is not this ROM, must not be lost. */
static bool may_replace(const char *path, const manifest_rom *rom, msx_error *error)
{
    struct stat status;
    return stat(path, &status) != 0 || file_holds(path, rom) ||
           error_set(error, "%s: exists, and is not the %s; move it away first", path, rom->title);
}

static bool write_image(const rom_image *image, const char *path, msx_error *error)
{
    output_file *file = output_file_open(path, error);
    if (!file)
        return false;
    output_file_write(file, image->data, image->size);
    return output_file_commit(file, error);
}

static bool store(const rom_image *image, const manifest_rom *rom, msx_error *error)
{
    char path[PATH_MAX];
    if (!rom_user_file(path, rom->file))
        return error_set(error, "there is no folder for ROMs; set HOME or XDG_DATA_HOME");
    if (!may_replace(path, rom, error))
        return false;
    interrupt_catch();
    new_folders folders;
    bool written = folders_make(&folders, path, 0700, error) && write_image(image, path, error);
    folders_drop_empty(&folders);
    if (!written)
        return false;
    message_to(stdout, "added the %s as %s", rom->title, path);
    return true;
}

/* Goes through the ROMs of all cartridges; NULL past the end. */
static const manifest_rom *rom_at(const manifest *list, size_t index)
{
    const manifest_cartridge *entry;
    for (size_t i = 0; (entry = manifest_cartridge_at(list, i)) != NULL; i++) {
        if (index < entry->rom_count)
            return &entry->roms[index];
        index -= entry->rom_count;
    }
    return NULL;
}

const manifest_rom *rom_held_by(const manifest *list, const char *path)
{
    const manifest_rom *rom;
    for (size_t i = 0; (rom = rom_at(list, i)) != NULL && !file_holds(path, rom);)
        i++;
    return rom;
}

bool rom_add(const manifest *list, const char *path, msx_error *error)
{
    const manifest_rom *rom;
    size_t least = SIZE_MAX;
    size_t most = 0;
    for (size_t i = 0; (rom = rom_at(list, i)) != NULL; i++) {
        least = rom->size < least ? rom->size : least;
        most = rom->size > most ? rom->size : most;
    }
    rom_image image;
    if (!rom_image_read(&image, path, least, most, error))
        return false;
    for (size_t i = 0; (rom = rom_at(list, i)) != NULL && !rom_image_is(&image, rom);)
        i++;
    bool added = rom ? store(&image, rom, error)
                     : error_set(error,
                                 "%s: not a known ROM ('moonsound rom list' shows their hashes); "
                                 "to use this image, name it with --rom",
                                 path);
    rom_image_free(&image);
    return added;
}
