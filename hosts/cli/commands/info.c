/* moonsound info: what each song is, and what it needs. */
#include <inttypes.h>

#include "hosts/cli/commands/commands.h"
#include "hosts/cli/playback.h"
#include "hosts/common/interrupt.h"
#include "input/unicode.h"
#include "util/error.h"

/* A BASIC program may never end. */
enum { LONGEST_PROGRAM_SECONDS = 600 };

typedef struct song_facts {
    const char *name;
    const player *engine;
    double seconds, loop_seconds; /* the first is negative if it is not known */
    unsigned ram_kib;
    bool uses_rom;
} song_facts;

/* --- Finding out */

/* Runs it without sound or text. Call playback_close afterwards. */
static bool run_quietly(playback *file, const arguments *given, const song *which)
{
    *file = (playback){.io.is_quiet = true};
    if (!playback_open(file, given, which, (player_host){.mode = PLAYER_SILENT}))
        return false;
    msxbus *bus = file->player.devices.bus;
    if (file->player.length == MSX_NEVER)
        msxbus_set_deadline(bus, msxbus_tick_rate(bus) * LONGEST_PROGRAM_SECONDS);
    return player_run(&file->player) && !interrupt_signal;
}

static unsigned larger_number(unsigned number, const char *text)
{
    unsigned other = (unsigned)strtoul(text, NULL, 10);
    return other > number ? other : number;
}

/* A kit says its own size. Any other program is run with no RAM, and then with what the cartridge
 * advises, until it advises no more. */
static unsigned find_ram(const arguments *given, const song *which, const player *first)
{
    unsigned needed = 0, fitted = 0;
    bool has_ram = false;
    for (size_t i = 0; i < first->devices.count; i++) {
        const char *size = cartridge_option(first->devices.cartridges[i], "sram", NULL);
        has_ram |= size != NULL;
        fitted = size ? larger_number(fitted, size) : fitted;
    }
    if ((first->setup.kit && !first->setup.kit_is_missing) || !song_can_reopen(which))
        return fitted;
    for (bool again = has_ram; again;) {
        char size[12];
        snprintf(size, sizeof size, "%u", needed);
        arguments trial = *given;
        device_flags_take(&trial.player.devices, "sram", size, NULL);
        playback file;
        unsigned tried = needed;
        bool ran = run_quietly(&file, &trial, which);
        for (size_t i = 0; ran && i < file.player.devices.count; i++)
            needed = larger_number(needed, file.player.devices.cartridges[i]->advised_value.text);
        playback_close(&file);
        again = needed > tried;
    }
    return needed;
}

static song_facts gather(const arguments *given, const song *which, const player *engine)
{
    msxbus *bus = engine->devices.bus;
    song_facts facts = {which->name, engine, player_seconds(engine, msxbus_now(bus)),
                        player_seconds(engine, engine->setup.loop_length),
                        .ram_kib = find_ram(given, which, engine)};
    if (msxbus_stopped(bus))
        facts.seconds = -1;
    for (size_t i = 0; i < engine->devices.count; i++) {
        const cartridge_rom *rom = cartridge_find_rom(engine->devices.cartridges[i], "rom");
        facts.uses_rom |= rom && rom->noticed && !rom->patched;
    }
    return facts;
}

/* --- For people */

static void print_line(const char *label, const char *text)
{
    if (*text)
        message_to(stdout, "  %-10s %s", label, text);
}

static void print_time(const char *label, double seconds)
{
    uint64_t tenths = (uint64_t)(seconds * 10 + 0.5);
    printf("  %-10s %" PRIu64 ":%02" PRIu64 ".%" PRIu64 "\n", label, tenths / 600, tenths / 10 % 60,
           tenths % 10);
}

static void print_for_people(const song_facts *facts)
{
    const bus_setup *setup = &facts->engine->setup;
    const cartridge_set *devices = &facts->engine->devices;
    message_to(stdout, "%s", facts->name);
    print_line("title", song_tags_get(&setup->tags, TAG_TITLE));
    print_line("author", song_tags_get(&setup->tags, TAG_AUTHOR));
    print_line("game", song_tags_get(&setup->tags, TAG_GAME));
    if (facts->seconds < 0)
        print_line("length", "more than ten minutes");
    else
        print_time("length", facts->seconds);
    if (facts->loop_seconds > 0)
        print_time("loop", facts->loop_seconds);
    else
        print_line("loop", "none");
    for (size_t i = 0; i < devices->count; i++) {
        const msx_plugin *plugin = devices->cartridges[i]->plugin;
        print_line(i ? "" : "chips", plugin->title ? plugin->title : plugin->name);
    }
    if (setup->kit)
        message_to(stdout, "  %-10s %s%s", "kit", setup->kit,
                   setup->kit_is_missing ? " (missing)" : "");
    printf("  %-10s %u KiB\n", "RAM", facts->ram_kib);
    print_line("ROM tones", facts->uses_rom ? "yes" : "no");
}

/* --- For scripts */

/* Broken UTF-8 becomes U+FFFD, so that the result is always valid JSON. */
static void put_string(const char *text)
{
    putchar('"');
    while (*text) {
        unicode_character next = utf8_decode(text, strlen(text));
        if (next.state != UNICODE_WHOLE)
            printf("\\u%04X", UNICODE_REPLACEMENT);
        else if (unicode_is_control(next.code) || *text == '"' || *text == '\\')
            printf("\\u%04" PRIX32, next.code);
        else
            fwrite(text, 1, next.size, stdout);
        text += next.size;
    }
    putchar('"');
}

static void put_text(const char *key, const char *text)
{
    printf(", \"%s\": ", key);
    if (text && *text)
        put_string(text);
    else
        fputs("null", stdout);
}

static void put_seconds(const char *key, bool is_known, double seconds)
{
    printf(is_known ? ", \"%s\": %.3f" : ", \"%s\": null", key, seconds);
}

static void print_json(const song_facts *facts)
{
    static bool follows;
    const bus_setup *setup = &facts->engine->setup;
    const cartridge_set *devices = &facts->engine->devices;
    printf("%s\n  {\"file\": ", follows ? "," : "");
    follows = true;
    put_string(facts->name);
    put_text("title", song_tags_get(&setup->tags, TAG_TITLE));
    put_text("author", song_tags_get(&setup->tags, TAG_AUTHOR));
    put_text("game", song_tags_get(&setup->tags, TAG_GAME));
    put_seconds("length", facts->seconds >= 0, facts->seconds);
    put_seconds("loop", facts->loop_seconds > 0, facts->loop_seconds);
    for (size_t i = 0; i < devices->count; i++) {
        fputs(i ? ", " : ", \"chips\": [", stdout);
        put_string(devices->cartridges[i]->plugin->name);
    }
    putchar(']');
    put_text("kit", setup->kit);
    printf(", \"kit_missing\": %s, \"ram_kib\": %u, \"rom_tones\": %s}",
           setup->kit_is_missing ? "true" : "false", facts->ram_kib,
           facts->uses_rom ? "true" : "false");
}

static int describe(const arguments *given, const song *which)
{
    playback file;
    if (run_quietly(&file, given, which)) {
        const song_facts facts = gather(given, which, &file.player);
        (given->json ? print_json : print_for_people)(&facts);
    }
    return playback_close(&file);
}

static int info(const arguments *given)
{
    fputs(given->json ? "[" : "", stdout);
    int status = playback_each_song(given, describe);
    fputs(given->json ? "\n]\n" : "", stdout);
    return interrupt_signal || finish_printing() == STATUS_FINE ? status : STATUS_UNUSABLE;
}

const command info_command = {
    .name = "info",
    .operands = "FILE...",
    .summary = "show each song's title, length and needs",
    .example = "pack.zip --json",
    .files = MANY_FILES,
    .run = info,
};
