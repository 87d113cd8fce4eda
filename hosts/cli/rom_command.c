#include "hosts/cli/rom_command.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "hosts/cli/rom_build.h"
#include "hosts/common/known_roms.h"
#include "hosts/common/message.h"
#include "hosts/common/output_file.h"
#include "msxbus/error.h"
#include "roms-manifest/places.h"
#include "roms-manifest/search.h"
#include "roms-manifest/stand_in.h"

static const char usage[] =
    "usage: moonsound rom list [--rom FILE]   show the known ROMs, and where they were found\n"
    "       moonsound rom add FILE            copy a known ROM to where it is always found\n"
    "       moonsound rom build -o OUT [--soundfont FILE]\n"
    "                                         make the free ROM from a GM SoundFont\n";

typedef struct rom_arguments {
    const char *rom, *output, *soundfont;
} rom_arguments;

static bool print_place(void *context, const char *place)
{
    (void)context;
    message_to(stdout, "    searched %s", place);
    return false;
}

static void print_stand_in(const manifest_rom *rom)
{
    rom_image image;
    char users[PATH_MAX];
    if (known_roms_stand_in(&image, rom))
        message_to(stdout, "    using    %s, a free stand-in", image.path);
    else if (rom->stand_in && rom_user_file(users, rom->stand_in))
        message_to(stdout,
                   "    no free stand-in either; 'moonsound rom build' makes one, to keep as %s",
                   users);
    rom_image_free(&image);
}

static void print_rom(const manifest_rom *rom, const rom_image *image, bool is_known)
{
    message_to(stdout, "  %s (%s), %u bytes", rom->title, rom->file, rom->size);
    message_to(stdout, "    SHA-1    %s", rom->sha1);
    message_to(stdout, "    SHA-256  %s", rom->sha256);
    if (is_known) {
        message_to(stdout, "    found    %s", image->path);
    } else if (image->data) {
        message_to(stdout, "    using    %s, %s", image->path,
                   rom_image_is_stand_in(image) ? "a free stand-in"
                                                : "another image of the right size");
    } else {
        puts("    missing  install it with 'moonsound rom add FILE'");
        rom_places_visit(print_place, NULL);
        print_stand_in(rom);
    }
}

static bool list_rom(const manifest_rom *rom, const char *given, msx_error *error)
{
    rom_image image;
    bool is_known;
    if (given && strcmp(rom->key, "rom") == 0) {
        if (!rom_open_given(&image, given, rom, rom->size, rom->size, error))
            return false;
        is_known = rom_image_is(&image, rom);
    } else {
        is_known = rom_search(&image, rom);
    }
    print_rom(rom, &image, is_known);
    rom_image_free(&image);
    return true;
}

static void print_cartridge(const manifest_cartridge *entry)
{
    message_to(stdout, "%s: %s", entry->name, entry->title);
    fputs("  ports", stdout);
    for (size_t i = 0; i < entry->port_count; i++)
        printf(" %02Xh", entry->ports[i]);
    for (size_t i = 0; i < entry->sram_count; i++)
        printf("%s%u", i ? ", " : "\n  SRAM ", entry->sram_kib[i]);
    if (entry->sram_count)
        printf(" KiB (default %u)", entry->default_sram_kib);
    putchar('\n');
    for (size_t i = 0; i < entry->memory_count; i++)
        message_to(stdout, "  %s, up to %u bytes: the program's own, named with the option '%s'",
                   entry->memories[i].title, entry->memories[i].max_size, entry->memories[i].key);
}

static bool list_roms(const manifest *list, const rom_arguments *given, msx_error *error)
{
    const manifest_cartridge *entry;
    for (size_t i = 0; (entry = manifest_cartridge_at(list, i)) != NULL; i++) {
        print_cartridge(entry);
        for (size_t n = 0; n < entry->rom_count; n++)
            if (!list_rom(&entry->roms[n], given->rom, error))
                return false;
    }
    return true;
}

static bool make_parent_folders(char *path, msx_error *error)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0700) != 0 && errno != EEXIST)
            return msxbus_fail(error, "%s: cannot make the folder: %s", path, strerror(errno));
        *slash = '/';
    }
    return true;
}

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
           msxbus_fail(error, "%s: exists, and is not the %s; move it away first", path,
                       rom->title);
}

static bool store(const rom_image *image, const manifest_rom *rom, msx_error *error)
{
    char path[PATH_MAX];
    if (!rom_user_file(path, rom->file))
        return msxbus_fail(error, "there is no folder for ROMs; set HOME or XDG_DATA_HOME");
    if (!make_parent_folders(path, error) || !may_replace(path, rom, error))
        return false;
    output_file *file = output_file_open(path, error);
    if (!file)
        return false;
    fwrite(image->data, 1, image->size, output_file_stream(file));
    if (!output_file_commit(file, error))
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

static bool add_rom(const manifest *list, const rom_arguments *given, msx_error *error)
{
    const char *path = given->rom;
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
                     : msxbus_fail(error,
                                   "%s: not a known ROM ('moonsound rom list' shows their hashes); "
                                   "to use this image, name it with --rom",
                                   path);
    rom_image_free(&image);
    return added;
}

static bool build_rom(const manifest *list, const rom_arguments *given, msx_error *error)
{
    const manifest_rom *rom;
    for (size_t i = 0; (rom = rom_at(list, i)) != NULL; i++)
        if (file_holds(given->output, rom))
            return msxbus_fail(error, "%s: this is the %s; name another file with -o",
                               given->output, rom->title);
    return rom_build(given->output, given->soundfont, error);
}

typedef bool (*rom_action)(const manifest *list, const rom_arguments *given, msx_error *error);

static int run(rom_action action, const rom_arguments *given)
{
    msx_error error;
    manifest *list = known_roms_load(&error);
    bool done = list && action(list, given, &error);
    manifest_free(list);
    if (fflush(stdout) != 0 && done)
        done = msxbus_fail(&error, "standard output: cannot write: %s", strerror(errno));
    if (!done)
        message("%s", error.text);
    return done ? STATUS_FINE : STATUS_UNUSABLE;
}

/* Takes `FLAG VALUE` or `FLAG=VALUE` off the front of words that end with NULL. */
static bool take_flag(char ***words, const char *flag, const char **value)
{
    const char *word = **words;
    size_t length = strlen(flag);
    if (!word || strncmp(word, flag, length) != 0)
        return false;
    bool joined = word[length] == '=' && flag[1] == '-';
    if (!joined && (word[length] || !(*words)[1]))
        return false;
    *value = joined ? word + length + 1 : (*words)[1];
    *words += joined ? 1 : 2;
    return true;
}

/* NULL for bad usage. */
static rom_action parse(char **words, rom_arguments *given)
{
    const char *name = *words++;
    if (strcmp(name, "add") == 0) {
        given->rom = words[0];
        return words[0] && !words[1] ? add_rom : NULL;
    }
    if (strcmp(name, "list") == 0) {
        take_flag(&words, "--rom", &given->rom);
        return *words ? NULL : list_roms;
    }
    if (strcmp(name, "build") != 0)
        return NULL;
    while (*words)
        if (!take_flag(&words, "-o", &given->output) &&
            !take_flag(&words, "--soundfont", &given->soundfont))
            return NULL;
    return given->output ? build_rom : NULL;
}

int rom_command(int argc, char **argv)
{
    const char *last = argv[argc - 1];
    if (strcmp(last, "--help") == 0 || strcmp(last, "-h") == 0) {
        fputs(usage, stdout);
        return STATUS_FINE;
    }
    rom_arguments given = {0};
    rom_action action = argc > 1 ? parse(argv + 1, &given) : NULL;
    if (action)
        return run(action, &given);
    fputs(usage, stderr);
    return STATUS_UNUSABLE;
}
