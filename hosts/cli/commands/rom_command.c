#include "hosts/cli/commands/rom_command.h"

#include <errno.h>
#include <string.h>

#include "hosts/cli/commands/rom_add.h"
#include "hosts/cli/commands/rom_build.h"
#include "hosts/cli/commands/rom_list.h"
#include "hosts/common/devices/known_roms.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "util/error.h"

static const char usage[] =
    "usage: moonsound rom list [--rom FILE]   show the known ROMs, and where they were found\n"
    "       moonsound rom add FILE            copy a known ROM to where it is always found\n"
    "       moonsound rom build -o OUT [--soundfont FILE]\n"
    "                                         make the free ROM from a GM SoundFont\n";

typedef struct rom_arguments {
    const char *rom, *output, *soundfont;
} rom_arguments;

static bool list_roms(const manifest *list, const rom_arguments *given, msx_error *error)
{
    return rom_list(list, given->rom, error);
}

static bool add_rom(const manifest *list, const rom_arguments *given, msx_error *error)
{
    return rom_add(list, given->rom, error);
}

static bool build_rom(const manifest *list, const rom_arguments *given, msx_error *error)
{
    const manifest_rom *rom = rom_held_by(list, given->output);
    if (rom)
        return error_set(error, "%s: this is the %s; name another file with -o", given->output,
                         rom->title);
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
        done = error_set(&error, "standard output: cannot write: %s", strerror(errno));
    interrupt_pass_on();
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
