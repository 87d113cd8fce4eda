#include "hosts/cli/flags.h"

#include <ctype.h>
#include <getopt.h>
#include <math.h>

#include "hosts/common/message.h"
#include "util/error.h"

typedef struct flag flag;
typedef bool flag_reader(const flag *self, char *value, void *member, msx_error *error);

/* To add a flag: give `arguments` a member, add a row to the table below, and use the member in
 * hosts/cli/commands/. Then describe it in docs/command.md and packaging/moonsound.1. */
struct flag {
    const char *name, *value; /* a switch has no value */
    const char *commands;     /* those that take it */
    flag_reader *read;
    size_t member;
    const char *help;
    const char *choices; /* for completion: words, or FILES, FOLDERS or KEYS and then words */
    char letter;
    /* A prefix that meant this flag before a newer one began with it too. */
    const char *abbreviation;
    unsigned least, most;
    const char *unit;
};

static flag_reader read_switch, read_text, read_name, read_whole_number, read_seconds,
    read_decibels, read_words, read_device;

#define INTO(reader, name) read_##reader, offsetof(arguments, name)
#define FILE_COMMANDS "run,check,play,render"
#define BUS_COMMANDS FILE_COMMANDS ",basic,openmsx"
#define VOICE_GROUPS "all fm wave dac ssg adpcma adpcmb"

/* clang-format off */
static const flag flags[] = {
    {"output", "OUT", "render,rom build", INTO(text, output), .choices = "FILES",
     .letter = 'o', .abbreviation = "o",
     .help = "the file to write, or DIR/ for a file for each song"},
    {"device", "NAME", BUS_COMMANDS, INTO(device, player.devices), .choices = "moonsound opn2c opnb",
     .help = "moonsound (default), opn2c (YM3438) or opnb (YM2610);\nrepeat it for several"},
    {"option", "KEY=VALUE", BUS_COMMANDS, INTO(device, player.devices),
     .choices = "KEYS base= variant= rom-a= rom-b= crystal=",
     .help = "for the --device before it, or else for all that take it:\n"
             "base=20, variant=b, rom-a=FILE, rom-b=FILE, crystal=HZ"},
    {"rom", "FILE", BUS_COMMANDS ",rom list", INTO(device, player.devices), .choices = "FILES",
     .help = "the MoonSound's wave ROM"},
    {"sram", "KIB", BUS_COMMANDS, INTO(device, player.devices),
     .help = "the size of its sample RAM (default: 128)"},
    {"tap", "NAME", FILE_COMMANDS, INTO(name, player.tap),
     .choices = "mix fm wave ssg",
     .help = "what to hear: mix (default), fm, wave or ssg"},
    {"rate", "HZ", FILE_COMMANDS, INTO(whole_number, player.rate),
     .least = 1000, .most = 768000, .unit = " of hertz",
     .help = "resample the sound (default: the tap's own rate)"},
    {"seconds", "N", FILE_COMMANDS, INTO(seconds, player),
     .help = "stop after N seconds of emulated time"},
    {"loops", "N", FILE_COMMANDS, INTO(whole_number, player.loops),
     .least = 1, .most = 10000,
     .help = "play the song's loop N times, then fade"},
    {"kit", "FILE", FILE_COMMANDS ",info", INTO(text, kit), .choices = "FILES",
     .help = "the sample kit of a MoonBlaster song"},
    {"shuffle", NULL, "play", INTO(switch, shuffle),
     .help = "play the songs in a random order"},
    {"format", "NAME", "render", INTO(name, format), .choices = "wav flac raw vgm vgz svg",
     .help = "for -o DIR/: wav (default), flac, raw, vgm, vgz or svg"},
    {"json", NULL, "info", INTO(switch, json),
     .help = "print it for scripts"},
    {"volume", "DB", "play,render,basic", INTO(decibels, player.volume_db), .most = 60,
     .help = "louder or softer, such as 12 or -6"},
    {"mute", "VOICES", "play,render", INTO(words, player.muted), .choices = VOICE_GROUPS,
     .help = "silence these, such as wave7-12,opnb:fm"},
    {"solo", "VOICES", "play,render", INTO(words, player.soloed), .choices = VOICE_GROUPS,
     .abbreviation = "so",
     .help = "silence all but these"},
    {"stems", "DIR", "render", INTO(text, stems), .choices = "FOLDERS", .abbreviation = "st",
     .help = "write a WAV file for each voice; -o is then optional"},
    {"record", "OUT", BUS_COMMANDS, INTO(text, record), .choices = "FILES",
     .help = "write every access as a trace, or as VGM for .vgm or .vgz"},
    {"explain", NULL, "run,check", INTO(switch, explain),
     .help = "print each access in words"},
    {"allow", "TAG,...", "check,render", INTO(words, player.allowed),
     .help = "leave out these warnings, also from an .svg timeline"},
    {"strict", NULL, "check", INTO(switch, strict),
     .help = "let a remark give exit status 1 too"},
    {"kernels", "NAME", FILE_COMMANDS ",basic", INTO(device, player.devices),
     .choices = "portable avx2 avx512 neon", .abbreviation = "k",
     .help = "portable, avx2, ... (default: the best that the CPU has)"},
    {"install", NULL, "openmsx", INTO(switch, install),
     .help = "have the cartridge in every openMSX that you start"},
    {"uninstall", NULL, "openmsx", INTO(switch, uninstall),
     .help = "undo that"},
    {"soundfont", "FILE", "rom build", INTO(text, soundfont), .choices = "FILES",
     .help = "the General MIDI SoundFont to take the sounds from"},
};
/* clang-format on */

enum { FLAG_COUNT = sizeof flags / sizeof *flags, FIRST_CODE = 256, HELP_COLUMN = 22 };

/* --- Values */

static bool read_switch(const flag *self, char *value, void *member, msx_error *error)
{
    (void)self, (void)value, (void)error;
    *(bool *)member = true;
    return true;
}

static bool read_text(const flag *self, char *value, void *member, msx_error *error)
{
    (void)self, (void)error;
    *(char **)member = value;
    return true;
}

/* Names are in lower case, and may be typed in either, as in a trace. */
static void make_lower_case(char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        text[i] = (char)tolower((unsigned char)text[i]);
}

static bool read_name(const flag *self, char *value, void *member, msx_error *error)
{
    make_lower_case(value, strlen(value));
    return read_text(self, value, member, error);
}

static bool parse_number(const char *text, duration *number)
{
    const char *end = duration_parse_number(text, number);
    return end && end != text && *end == '\0';
}

static bool read_whole_number(const flag *self, char *value, void *member, msx_error *error)
{
    duration number;
    if (!parse_number(value, &number) || number.fraction != 0 || number.whole < self->least ||
        number.whole > self->most)
        return error_set(error, "--%s takes a whole number%s, %u to %u, not '%s'", self->name,
                         self->unit ? self->unit : "", self->least, self->most, value);
    *(unsigned *)member = (unsigned)number.whole;
    return true;
}

static bool read_seconds(const flag *self, char *value, void *member, msx_error *error)
{
    player_settings *settings = member;
    if (!parse_number(value, &settings->seconds))
        return error_set(error, "--%s takes a number such as 30 or 2.5, not '%s'", self->name,
                         value);
    settings->seconds.unit = DURATION_SECONDS;
    settings->has_seconds = true;
    return true;
}

static bool read_decibels(const flag *self, char *value, void *member, msx_error *error)
{
    duration number;
    bool is_number = parse_number(value + (*value == '-' || *value == '+'), &number);
    double size =
        is_number ? (double)number.whole + (double)number.fraction / pow(10, number.fraction_digits)
                  : 0;
    if (!is_number || size > self->most)
        return error_set(error, "--%s takes decibels from -%u to %u, such as 12 or -4.5, not '%s'",
                         self->name, self->most, self->most, value);
    *(double *)member = *value == '-' ? -size : size;
    return true;
}

static bool read_words(const flag *self, char *value, void *member, msx_error *error)
{
    make_lower_case(value, strlen(value));
    return word_list_add(member, value) ||
           error_set(error, "--%s takes at most %d names", self->name, WORD_LIST_SIZE);
}

static bool read_device(const flag *self, char *value, void *member, msx_error *error)
{
    /* The other values may be file names. */
    if (strcmp(self->name, "option") == 0 &&
        strncasecmp(value, "kernels=", strlen("kernels=")) != 0)
        make_lower_case(value, strcspn(value, "="));
    else if (strcmp(self->name, "rom") != 0)
        make_lower_case(value, strlen(value));
    return device_flags_take(member, self->name, value, error);
}

/* --- Which command takes which flag */

static bool goes_with(const flag *self, const command *chosen)
{
    size_t size = strlen(chosen->name);
    for (const char *at = self->commands; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL)
        if (strcspn(at, ",") == size && strncmp(at, chosen->name, size) == 0)
            return true;
    return false;
}

static short_text spelling(const flag *self)
{
    short_text word = {""};
    if (self->letter)
        short_text_add(&word, "-%c", self->letter);
    else
        short_text_add(&word, "--%s", self->name);
    return word;
}

static bool refuse_scope(const flag *self, const command *chosen, msx_error *error)
{
    error_set(error, "%s goes with ", spelling(self).text);
    const char *last = strrchr(self->commands, ',');
    for (const char *at = self->commands; *at; at++)
        error_append(error, "%.*s", *at == ',' ? -1 : 1,
                     *at != ','   ? at
                     : at == last ? " and "
                                  : ", ");
    error_append(error, ", not with %s", chosen->name);
    return false;
}

static bool take_flag(const flag *self, char *value, arguments *parsed, msx_error *error)
{
    return goes_with(self, parsed->command)
               ? self->read(self, value, (char *)parsed + self->member, error)
               : refuse_scope(self, parsed->command, error);
}

/* --- Parsing */

static const flag *flag_with_code(int code)
{
    for (const flag *each = flags; each < flags + FLAG_COUNT; each++)
        if (code == FIRST_CODE + (each - flags) || (each->letter && code == each->letter))
            return each;
    return NULL;
}

static bool refuse_unknown(const char *word, msx_error *error)
{
    const char *start = "; it could be short for";
    error_set(error, "there is no option %s", word);
    for (const flag *each = flags; each < flags + FLAG_COUNT; each++) {
        if (strncmp(each->name, word + 2, strcspn(word + 2, "=")) == 0) {
            error_append(error, "%s --%s", start, each->name);
            start = " or";
        }
    }
    return false;
}

static bool parse_anywhere(int argc, char **argv, arguments *parsed, msx_error *error)
{
    struct option options[2 * FLAG_COUNT + 2] = {{"help", no_argument, NULL, 'h'}};
    struct option *next = options + 1;
    short_text letters = {":h"};
    for (int i = 0; i < FLAG_COUNT; i++) {
        int has_value = flags[i].value ? required_argument : no_argument;
        *next++ = (struct option){flags[i].name, has_value, NULL, FIRST_CODE + i};
        if (flags[i].abbreviation)
            *next++ = (struct option){flags[i].abbreviation, has_value, NULL, FIRST_CODE + i};
        if (flags[i].letter)
            short_text_add(&letters, "%c%s", flags[i].letter, flags[i].value ? ":" : "");
    }
    for (int code; (code = getopt_long(argc, argv, letters.text, options, NULL)) != -1;) {
        const flag *found = flag_with_code(code);
        if (code == ':')
            return error_set(error, "%s needs a value", argv[optind - 1]);
        if (code == '?' && optopt != 0 && optopt != 'h' && optopt < FIRST_CODE)
            return error_set(error, "there is no option -%c", optopt);
        if (code == '?' && optopt != 0)
            return error_set(error, "%s: this option takes no value", argv[optind - 1]);
        if (code == '?')
            return refuse_unknown(argv[optind - 1], error);
        if (found && !take_flag(found, optarg, parsed, error))
            return false;
        parsed->help |= code == 'h';
    }
    parsed->files = argv + optind;
    return true;
}

/* The flag that a word spells in full, as --NAME or --NAME=VALUE; or NULL. */
static const flag *flag_spelt(const char *word, const command *chosen)
{
    for (const flag *each = flags; each < flags + FLAG_COUNT; each++) {
        short_text own = spelling(each);
        size_t size = each->value ? strcspn(word, "=") : strlen(word);
        if (goes_with(each, chosen) && size == strlen(own.text) && !strncmp(word, own.text, size))
            return each;
    }
    return NULL;
}

/* getopt would take the other program's words, which begin with one dash, for ours. */
static bool parse_leading(char **words, arguments *parsed, msx_error *error)
{
    parsed->help = *words && strcmp(*words, "--help") == 0;
    for (const flag *found; *words && (found = flag_spelt(*words, parsed->command)); words++) {
        char *equals = strchr(*words, '=');
        char *value = !found->value ? NULL : equals ? equals + 1 : *++words;
        if (found->value && (!value || !*value))
            return error_set(error, "--%s needs a value", found->name);
        if (!take_flag(found, value, parsed, error))
            return false;
    }
    parsed->files = words;
    for (; *words && !parsed->help; words++)
        if (flag_spelt(*words, parsed->command))
            return error_set(error, "put %s before openMSX's own arguments", *words);
    return true;
}

static bool check_file_count(const arguments *parsed, msx_error *error)
{
    const command *chosen = parsed->command;
    size_t count = parsed->file_count;
    if (chosen->files == OTHER_PROGRAMS_ARGUMENTS)
        return true;
    if (count > 0 && chosen->files == NO_FILE)
        return error_set(error, "%s takes no FILE, but got '%s'", chosen->name, parsed->files[0]);
    if (count == 0 && (chosen->files == ONE_FILE || chosen->files == MANY_FILES))
        return error_set(error, "%s needs a FILE, or - for standard input", chosen->name);
    if (count == 2 && goes_with(flag_with_code('o'), chosen) && !parsed->output && !parsed->stems)
        return error_set(error, "%s takes only one FILE; to write '%s', put -o before it",
                         chosen->name, parsed->files[1]);
    if (count > 1 && (chosen->files != MANY_FILES || parsed->record))
        return error_set(error, "%s takes only one FILE",
                         chosen->files == MANY_FILES ? "--record" : chosen->name);
    return true;
}

bool flags_parse(const command *chosen, int argc, char **argv, arguments *parsed, msx_error *error)
{
    *parsed = (arguments){.command = chosen};
    if (chosen->files == OTHER_PROGRAMS_ARGUMENTS ? !parse_leading(argv + 1, parsed, error)
                                                  : !parse_anywhere(argc, argv, parsed, error))
        return false;
    parsed->file_count = (size_t)(argv + argc - parsed->files);
    return parsed->help || check_file_count(parsed, error);
}

int flags_refuse(const command *chosen, const char *cause)
{
    if (chosen->files == OTHER_PROGRAMS_ARGUMENTS)
        message("moonsound: %s", cause);
    else if (strchr(chosen->name, ' '))
        message("moonsound: %s; usage: moonsound %s %s", cause, chosen->name, chosen->operands);
    else
        message("moonsound: %s; see moonsound --help", cause);
    return STATUS_UNUSABLE;
}

/* --- Help and completion */

void flags_print_help(const command *chosen, FILE *out)
{
    const char *heading = "\nOptions:\n";
    for (const flag *each = flags; each < flags + FLAG_COUNT; each++) {
        if (chosen && !goes_with(each, chosen))
            continue;
        short_text start = spelling(each);
        short_text_add(&start, " %s", each->value ? each->value : "");
        fprintf(out, "%s  %-*s", heading, HELP_COLUMN - 2, start.text);
        for (const char *at = each->help; *at; at++)
            fprintf(out, "%c%*s", *at, *at == '\n' ? HELP_COLUMN : 0, "");
        fputc('\n', out);
        heading = "";
    }
}

void flags_complete(const command *chosen, const char *before, const char *word)
{
    const flag *open = flag_spelt(before, chosen);
    if (open && open->value)
        fputs(open->choices ? open->choices : "", stdout);
    else if (*word != '-')
        fputs("FILES", stdout);
    else
        for (const flag *each = flags; each < flags + FLAG_COUNT; each++)
            if (goes_with(each, chosen))
                printf("%s ", spelling(each).text);
    putchar('\n');
}
