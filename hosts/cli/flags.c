#include "hosts/cli/flags.h"

#include <getopt.h>

#include "hosts/common/files/output_file.h"
#include "hosts/common/vgm/vgm_recorder.h"
#include "util/error.h"

#define MIN_RATE 1000
#define MAX_RATE 768000
#define MAX_LOOPS 10000

enum {
    DEVICE = 256,
    OPTION,
    ROM,
    SRAM,
    KERNELS,
    TAP,
    RATE,
    LOOPS,
    SECONDS,
    RECORD,
    ALLOW,
    MUTE,
    SOLO,
    STEMS,
    EXPLAIN
};

static const struct option flags[] = {
    {"device", required_argument, NULL, DEVICE},
    {"option", required_argument, NULL, OPTION},
    {"rom", required_argument, NULL, ROM},
    {"sram", required_argument, NULL, SRAM},
    {"kernels", required_argument, NULL, KERNELS},
    {"tap", required_argument, NULL, TAP},
    {"rate", required_argument, NULL, RATE},
    {"loops", required_argument, NULL, LOOPS},
    {"seconds", required_argument, NULL, SECONDS},
    {"record", required_argument, NULL, RECORD},
    {"allow", required_argument, NULL, ALLOW},
    {"mute", required_argument, NULL, MUTE},
    {"solo", required_argument, NULL, SOLO},
    {"stems", required_argument, NULL, STEMS},
    {"explain", no_argument, NULL, EXPLAIN},
    {"output", required_argument, NULL, 'o'},
    {"o", required_argument, NULL, 'o'}, /* as an abbreviation, it would fit --option too */
    {"help", no_argument, NULL, 'h'},
    {NULL, 0, NULL, 0},
};

static bool parse_number(const char *text, duration *number)
{
    const char *end = duration_parse_number(text, number);
    return end && end != text && *end == '\0';
}

static bool parse_rate(const char *text, arguments *parsed, msx_error *error)
{
    duration rate;
    if (!parse_number(text, &rate) || rate.fraction != 0 || rate.whole < MIN_RATE ||
        rate.whole > MAX_RATE)
        return error_set(error, "--rate takes a whole number of hertz, %d to %d, not '%s'",
                         MIN_RATE, MAX_RATE, text);
    parsed->rate = (uint32_t)rate.whole;
    return true;
}

static bool parse_loops(const char *text, arguments *parsed, msx_error *error)
{
    duration loops;
    if (!parse_number(text, &loops) || loops.fraction != 0 || loops.whole < 1 ||
        loops.whole > MAX_LOOPS)
        return error_set(error, "--loops takes a whole number, 1 to %d, not '%s'", MAX_LOOPS, text);
    parsed->loops = (unsigned)loops.whole;
    return true;
}

static bool parse_seconds(const char *text, arguments *parsed, msx_error *error)
{
    if (!parse_number(text, &parsed->seconds))
        return error_set(error, "--seconds takes a number such as 30 or 2.5, not '%s'", text);
    parsed->seconds.unit = DURATION_SECONDS;
    parsed->has_seconds = true;
    return true;
}

static const char *flag_name(int flag)
{
    return flags[flag - DEVICE].name;
}

static bool check_scope(int flag, action chosen, const char *name, msx_error *error)
{
    const char *scope = NULL;
    if (flag >= TAP && flag <= SECONDS && chosen == ACTION_BASIC)
        scope = "run, play and render";
    else if (flag == ALLOW && chosen != ACTION_CHECK && chosen != ACTION_RENDER)
        scope = "check";
    else if ((flag == MUTE || flag == SOLO) && chosen != ACTION_PLAY && chosen != ACTION_RENDER)
        scope = "play and render";
    else if (flag == STEMS && chosen != ACTION_RENDER)
        scope = "render";
    else if (flag == EXPLAIN && chosen != ACTION_RUN && chosen != ACTION_CHECK)
        scope = "run and check";
    return !scope ||
           error_set(error, "--%s goes with %s, not with %s", flag_name(flag), scope, name);
}

static bool take_words(int flag, char *value, arguments *parsed, msx_error *error)
{
    word_list *lists[] = {&parsed->allowed, &parsed->muted, &parsed->soloed};
    return word_list_add(lists[flag - ALLOW], value) ||
           error_set(error, "--%s takes at most %d names", flag_name(flag), WORD_LIST_SIZE);
}

static bool take_flag(int flag, char *value, arguments *parsed, msx_error *error)
{
    if (flag >= DEVICE && flag <= KERNELS)
        return device_flags_take(&parsed->devices, flag_name(flag), value, error);
    if (flag >= ALLOW && flag <= SOLO)
        return take_words(flag, value, parsed, error);
    if (flag == RATE)
        return parse_rate(value, parsed, error);
    if (flag == LOOPS)
        return parse_loops(value, parsed, error);
    if (flag == SECONDS)
        return parse_seconds(value, parsed, error);
    if (flag == 'h') {
        parsed->help = true;
    } else if (flag == 'o') {
        parsed->output = value;
    } else if (flag == RECORD) {
        parsed->record = value;
    } else if (flag == STEMS) {
        parsed->stems = value;
    } else if (flag == EXPLAIN) {
        parsed->explain = true;
    } else {
        parsed->tap = value;
    }
    return true;
}

static bool take_flags(int argc, char **argv, arguments *parsed, msx_error *error)
{
    for (int flag; (flag = getopt_long(argc, argv, ":o:h", flags, NULL)) != -1;) {
        if (flag == ':')
            return error_set(error, "%s needs a value", argv[optind - 1]);
        if (flag == '?' && optopt != 0 && optopt != 'h' && optopt != EXPLAIN)
            return error_set(error, "there is no option -%c", optopt);
        if (flag == '?')
            return error_set(error, "there is no option %s", argv[optind - 1]);
        if (!check_scope(flag, parsed->action, argv[0], error) ||
            !take_flag(flag, optarg, parsed, error))
            return false;
    }
    return true;
}

static bool check_combination(const char *name, const arguments *parsed, msx_error *error)
{
    bool rendering = parsed->action == ACTION_RENDER;
    bool prompting = parsed->action == ACTION_BASIC;
    if (parsed->file_count == 0 && !prompting)
        return error_set(error, "%s needs a FILE, or - for standard input", name);
    if (parsed->file_count > 1 && (rendering || prompting || parsed->record))
        return error_set(error, "%s takes only one FILE",
                         rendering || prompting ? name : "--record");
    if (parsed->stems && !*parsed->stems)
        return error_set(error, "--stems needs a folder's name, such as . for this one");
    if (rendering && !parsed->output && !parsed->stems)
        return error_set(error, "render needs -o OUT, such as -o song.wav");
    if (!rendering && parsed->output)
        return error_set(error, "-o goes with render, not with %s", name);
    if (rendering && parsed->allowed.count > 0 && !arguments_want_timeline(parsed))
        return error_set(error, "--allow goes with check, and with render -o OUT.svg");
    if (parsed->output && vgm_recorder_wanted(parsed->output) && !parsed->stems &&
        parsed->muted.count + parsed->soloed.count > 0)
        return error_set(error, "a VGM log keeps every voice; leave out --mute and --solo");
    return true;
}

bool arguments_want_sound(const arguments *given)
{
    return given->action != ACTION_RUN && given->action != ACTION_CHECK;
}

bool arguments_want_timeline(const arguments *given)
{
    return given->output && output_file_has_ending(given->output, ".svg");
}

bool arguments_parse(action chosen, int argc, char **argv, arguments *parsed, msx_error *error)
{
    *parsed = (arguments){.action = chosen, .tap = "mix"};
    if (!take_flags(argc, argv, parsed, error))
        return false;
    parsed->files = argv + optind;
    parsed->file_count = (size_t)(argc - optind);
    for (size_t i = 0; i < parsed->file_count && !parsed->takes_standard_input; i++)
        parsed->takes_standard_input = is_standard_input(parsed->files[i]);
    return parsed->help || check_combination(argv[0], parsed, error);
}
