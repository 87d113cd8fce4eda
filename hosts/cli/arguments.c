#include "hosts/cli/arguments.h"

#include <getopt.h>

#include "hosts/cli/same_file.h"
#include "msxbus/error.h"

#define MIN_RATE 1000
#define MAX_RATE 768000
#define MAX_LOOPS 10000

enum {
    FIRST_DEVICE_FLAG = 256,
    TAP = FIRST_DEVICE_FLAG + DEVICE_FLAG_COUNT,
    RATE,
    LOOPS,
    SECONDS,
    RECORD
};

static const struct option flags[] = {
    {"rom", required_argument, NULL, FIRST_DEVICE_FLAG + FLAG_ROM},
    {"sram", required_argument, NULL, FIRST_DEVICE_FLAG + FLAG_SRAM},
    {"kernels", required_argument, NULL, FIRST_DEVICE_FLAG + FLAG_KERNELS},
    {"tap", required_argument, NULL, TAP},
    {"rate", required_argument, NULL, RATE},
    {"loops", required_argument, NULL, LOOPS},
    {"seconds", required_argument, NULL, SECONDS},
    {"record", required_argument, NULL, RECORD},
    {"output", required_argument, NULL, 'o'},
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
        return msxbus_fail(error, "--rate takes a whole number of hertz, %d to %d, not '%s'",
                           MIN_RATE, MAX_RATE, text);
    parsed->rate = (uint32_t)rate.whole;
    return true;
}

static bool parse_loops(const char *text, arguments *parsed, msx_error *error)
{
    duration loops;
    if (!parse_number(text, &loops) || loops.fraction != 0 || loops.whole < 1 ||
        loops.whole > MAX_LOOPS)
        return msxbus_fail(error, "--loops takes a whole number, 1 to %d, not '%s'", MAX_LOOPS,
                           text);
    parsed->loops = (unsigned)loops.whole;
    return true;
}

static bool parse_seconds(const char *text, arguments *parsed, msx_error *error)
{
    if (!parse_number(text, &parsed->seconds))
        return msxbus_fail(error, "--seconds takes a number such as 30 or 2.5, not '%s'", text);
    parsed->seconds.unit = DURATION_SECONDS;
    parsed->has_seconds = true;
    return true;
}

static bool take_flag(int flag, const char *value, arguments *parsed, msx_error *error)
{
    if (parsed->action == ACTION_BASIC && flag >= TAP && flag <= SECONDS)
        return msxbus_fail(error, "--%s goes with run, play and render, not with basic",
                           flags[flag - FIRST_DEVICE_FLAG].name);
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
    } else if (flag == TAP) {
        parsed->tap = value;
    } else {
        int index = flag - FIRST_DEVICE_FLAG;
        parsed->device_flags[index] = (msx_option){flags[index].name, value};
    }
    return true;
}

static bool take_flags(int argc, char **argv, arguments *parsed, msx_error *error)
{
    for (int flag; (flag = getopt_long(argc, argv, ":o:h", flags, NULL)) != -1;) {
        if (flag == ':')
            return msxbus_fail(error, "%s needs a value", argv[optind - 1]);
        if (flag == '?' && optopt != 0 && optopt != 'h')
            return msxbus_fail(error, "there is no option -%c", optopt);
        if (flag == '?')
            return msxbus_fail(error, "there is no option %s", argv[optind - 1]);
        if (!take_flag(flag, optarg, parsed, error))
            return false;
    }
    return true;
}

static bool check_combination(const char *name, const arguments *parsed, msx_error *error)
{
    bool rendering = parsed->action == ACTION_RENDER;
    bool prompting = parsed->action == ACTION_BASIC;
    if (parsed->file_count == 0 && !prompting)
        return msxbus_fail(error, "%s needs a FILE, or - for standard input", name);
    if (parsed->file_count > 1 && (rendering || prompting || parsed->record))
        return msxbus_fail(error, "%s takes only one FILE",
                           rendering || prompting ? name : "--record");
    if (rendering && !parsed->output)
        return msxbus_fail(error, "render needs -o OUT, such as -o song.wav");
    if (!rendering && parsed->output)
        return msxbus_fail(error, "-o goes with render, not with %s", name);
    return true;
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
