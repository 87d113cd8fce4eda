/* moonsound rom: lists, installs and builds sample ROMs, and lists their tones. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hosts/cli/commands/commands.h"
#include "hosts/cli/terminal/progress.h"
#include "hosts/common/devices/installed_devices.h"
#include "hosts/common/files/output_file.h"
#include "hosts/common/files/paths.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "msxbus/msx_plugin.h"
#include "roms-manifest/free/builder.h"
#include "roms-manifest/manifest.h"
#include "roms-manifest/places.h"
#include "roms-manifest/search.h"
#include "roms-manifest/stand_in.h"
#include "util/error.h"
#include "util/note_name.h"

/* --- rom list */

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
        char *installed = paths_data_folder();
        rom_places_visit(installed, print_place, NULL);
        free(installed);
        print_stand_in(rom);
    }
    if (image->member)
        message_to(stdout, "    member   %s", image->member);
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
        is_known = known_roms_search(&image, rom);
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

static bool rom_list(const manifest *list, const arguments *given, msx_error *error)
{
    const device_flags *flags = &given->player.devices; /* it can only have --rom */
    const char *named = flags->option_count ? flags->options[flags->option_count - 1].value : NULL;
    const manifest_cartridge *entry;
    for (size_t i = 0; (entry = manifest_cartridge_at(list, i)) != NULL; i++) {
        print_cartridge(entry);
        for (size_t n = 0; n < entry->rom_count; n++)
            if (!list_rom(&entry->roms[n], named, error))
                return false;
    }
    return true;
}

/* --- rom add */

typedef enum holding { NOT_THIS_ROM, ONLY_THIS_ROM, ARCHIVE_WITH_IT } holding;

static holding file_holds(const char *path, const manifest_rom *rom)
{
    rom_image image;
    if (rom_is_folder(path) || !rom_search_in(&image, path, rom))
        return NOT_THIS_ROM;
    holding held = image.member ? ARCHIVE_WITH_IT : ONLY_THIS_ROM;
    rom_image_free(&image);
    return held;
}

/* A file of the user's that has the name, but is not just this ROM, must not be lost. */
static bool may_replace(const char *path, const manifest_rom *rom, msx_error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return true;
    holding held = file_holds(path, rom);
    return held == ONLY_THIS_ROM ||
           error_set(error, "%s: exists, and is %s the %s; move it away first", path,
                     held == ARCHIVE_WITH_IT ? "an archive with" : "not", rom->title);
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

/* The known ROM that is in this file, or NULL. */
static const manifest_rom *rom_held_by(const manifest *list, const char *path)
{
    const manifest_rom *rom;
    for (size_t i = 0; (rom = rom_at(list, i)) != NULL && file_holds(path, rom) == NOT_THIS_ROM;)
        i++;
    return rom;
}

/* The known ROM that this image is, or NULL. */
static const manifest_rom *identify(const rom_image *image, const manifest *list)
{
    const manifest_rom *rom;
    for (size_t i = 0; (rom = rom_at(list, i)) != NULL && !rom_image_is(image, rom);)
        i++;
    return rom;
}

static bool is_listed(const rom_image *image, const void *list)
{
    return identify(image, list) != NULL;
}

static bool rom_add(const manifest *list, const arguments *given, msx_error *error)
{
    const char *path = given->files[0];
    const manifest_rom *rom;
    size_t least = SIZE_MAX;
    size_t most = 0;
    for (size_t i = 0; (rom = rom_at(list, i)) != NULL; i++) {
        least = rom->size < least ? rom->size : least;
        most = rom->size > most ? rom->size : most;
    }
    rom_image image;
    if (!rom_image_read(&image, path, &(rom_wish){least, most, is_listed, list}, error))
        return false;
    rom = identify(&image, list);
    bool added = rom ? store(&image, rom, error)
                     : error_set(error,
                                 "%s: not a known ROM ('moonsound rom list' shows their hashes); "
                                 "to use this image, name it with --rom",
                                 path);
    rom_image_free(&image);
    return added;
}

/* --- rom build */

static free_rom_builder *load_builder(msx_error *error)
{
    msx_error cause;
    void *entry = module_symbol("rom-builder", FREE_ROM_ENTRY_NAME, &cause);
    if (!entry)
        error_set(error, "moonsound: %s", cause.text);
    return (free_rom_builder *)entry;
}

static bool show_progress(void *meter, unsigned done, unsigned total)
{
    progress_count(meter, done, total);
    return !interrupt_signal;
}

static bool build_into(output_file *file, free_rom_builder *build, const char *soundfont,
                       msx_error *error)
{
    if (isatty(fileno(output_file_stream(file))))
        return error_set(error, "moonsound: a ROM is not for a terminal; name a file with -o");
    uint8_t *image = allocate_zeroed(FREE_ROM_SIZE, error);
    progress meter = {0};
    progress_start(&meter, "building tone", 1, MSX_NEVER);
    const free_rom_job job = {soundfont, &meter, show_progress};
    bool built = image && build(&job, image, error) && !interrupt_signal;
    progress_erase(&meter);
    if (built)
        output_file_write(file, image, FREE_ROM_SIZE);
    free(image);
    return built;
}

static bool write_file(const char *output, free_rom_builder *build, const char *soundfont,
                       msx_error *error)
{
    output_file *file = output_file_open(output, error);
    if (!file)
        return false;
    if (build_into(file, build, soundfont, error))
        return output_file_commit(file, error);
    output_file_discard(file);
    return false;
}

static bool rom_build(const manifest *list, const arguments *given, msx_error *error)
{
    const char *output = given->output, *soundfont = given->soundfont;
    const manifest_rom *rom = rom_held_by(list, output);
    if (rom)
        return error_set(error, "%s: this is the %s; name another file with -o", output,
                         rom->title);
    const char *source = soundfont ? soundfont : paths_soundfont();
    if (output_replaces_input(output, source))
        return error_set(error, "%s: this is the SoundFont; name another file with -o", output);
    free_rom_builder *build = load_builder(error);
    if (!build)
        return false;
    if (!soundfont && access(source, F_OK) != 0)
        return error_set(error,
                         "%s: the default SoundFont is not installed; install "
                         "fluid-soundfont-gm, or name another with --soundfont",
                         source);
    interrupt_catch();
    return write_file(output, build, source, error);
}

/* --- rom tones */

static void print_tone(int32_t number, const msx_tone *tone)
{
    enum { MIDDLE_C = 60, F_NUMBERS = 1024 };
    /* Octave 1 with F-number 0 plays the root. */
    double octaves =
        1 + ((tone->is_pitched ? MIDDLE_C : tone->usual_key) - (double)tone->root) / 12;
    int octave = (int)floor(octaves);
    long f_number = lround(F_NUMBERS * (exp2(octaves - octave) - 1));
    short_text keys = {""};
    if (tone->is_pitched)
        short_text_add(&keys, "%s to %s", name_note(tone->lowest_key).text,
                       name_note(tone->highest_key).text);
    printf("%4d  %-32s %-12s %3d %6ld\n", (int)number, tone->name, *keys.text ? keys.text : "-",
           octave + (f_number == F_NUMBERS), f_number % F_NUMBERS);
}

static bool rom_tones(const manifest *list, const arguments *given, msx_error *error)
{
    (void)list, (void)given;
    void *handle;
    const msx_plugin *plugin = installed_devices.open_plugin(SETUP_DEFAULT_DEVICE, &handle, error);
    if (!plugin)
        return error_prefix(error, "moonsound");
    const msx_tones_extension *tones = plugin->extension(MSX_EXTENSION_TONES);
    if (tones)
        printf("tone  %-32s %-12s OCT  F-NUM\n", "name", "keys");
    for (int32_t number = 0; tones && (uint32_t)number < tones->count; number++)
        if (tones->find(NULL, number))
            print_tone(number, tones->find(NULL, number));
    installed_devices.close_plugin(handle);
    return tones ||
           error_set(error, "moonsound: the installed plugin is too old to list its tones");
}

/* --- The commands */

typedef bool rom_action(const manifest *list, const arguments *given, msx_error *error);

static int run(rom_action *action, const arguments *given)
{
    msx_error error;
    manifest *list = known_roms_load(&error);
    bool done = list && action(list, given, &error);
    manifest_free(list);
    if (fflush(stdout) != 0 && done)
        done = error_set(&error, "standard output: cannot write: %s", strerror(errno));
    interrupt_pass_on();
    if (!done)
        message("%s", error.text);
    return done ? STATUS_FINE : STATUS_UNUSABLE;
}

static int run_list(const arguments *given)
{
    return run(rom_list, given);
}

static int run_add(const arguments *given)
{
    return run(rom_add, given);
}

static int run_tones(const arguments *given)
{
    return run(rom_tones, given);
}

static int run_build(const arguments *given)
{
    return given->output ? run(rom_build, given) : flags_refuse(given->command, "-o is missing");
}

const command rom_list_command = {
    .name = "rom list",
    .operands = "",
    .summary = "show the known ROMs, and where they were found",
    .example = "--rom yrw801.rom",
    .files = NO_FILE,
    .run = run_list,
};

const command rom_add_command = {
    .name = "rom add",
    .operands = "FILE",
    .summary = "copy a known ROM to where it is always found",
    .example = "yrw801.rom",
    .files = ONE_FILE,
    .run = run_add,
};

const command rom_build_command = {
    .name = "rom build",
    .operands = "-o OUT",
    .summary = "make the free ROM from a SoundFont",
    .example = "-o moonsound-free.rom --soundfont FluidR3_GM.sf2",
    .files = NO_FILE,
    .run = run_build,
};

const command rom_tones_command = {
    .name = "rom tones",
    .operands = "",
    .summary = "list the instruments in the ROM",
    .example = "| grep piano",
    .files = NO_FILE,
    .run = run_tones,
    .notes = "A tone is meant for its keys. OCT and F-NUM make it play middle C (C4).\n"
             "For a drum or an effect, which has no keys, they give its usual pitch.",
};
