#include "drivers/trace/settings.h"

#include <ctype.h>
#include <string.h>

#include "drivers/trace/words.h"
#include "util/error.h"

#define NAME_SIZE 64
#define VALUE_SIZE 4096

/* Copies a name in lower case, and returns the next word. */
static const char *parse_name(const char *at, const char *wanted, char *name, msx_error *error)
{
    size_t size = 0;
    for (; size < NAME_SIZE - 1; size++) {
        int character = (uint8_t)at[size];
        if (!isalnum(character) && character != '-' && character != '_')
            break;
        name[size] = (char)tolower(character);
    }
    name[size] = '\0';
    return size > 0 && ends_word(at[size]) ? skip_blanks(at + size) : expected(wanted, at, error);
}

static bool value_too_long(msx_error *error)
{
    return error_set(error, "the value is longer than %d bytes", VALUE_SIZE - 1);
}

/* Takes what follows a backslash. Returns NUL for a bad escape. */
static char take_escape(const char **cursor)
{
    const char *at = *cursor;
    if (*at == '"' || *at == '\\')
        return *(*cursor)++;
    if (*at != 'x' || hex_digit(at[1]) > 15 || hex_digit(at[2]) > 15)
        return '\0';
    *cursor += 3;
    return (char)(hex_digit(at[1]) * 16 + hex_digit(at[2]));
}

static bool parse_quoted(const char *at, char *value, msx_error *error)
{
    size_t size = 0;
    while (*at != '"') {
        if (*at == '\n')
            return error_set(error, "the value has no closing quote; add one");
        if (size == VALUE_SIZE - 1)
            return value_too_long(error);
        char character = *at++;
        if (character == '\\')
            character = take_escape(&at);
        if (character == '\0')
            return error_set(error, "the value has a bad escape; use \\\", \\\\ or \\x01 to \\xFF");
        value[size++] = character;
    }
    value[size] = '\0';
    return expect_no_more(skip_blanks(at + 1), error);
}

/* Takes the rest of the command, so that a file's name may have blanks. */
static bool parse_unquoted(const char *at, char *value, msx_error *error)
{
    size_t size = 0;
    while (!ends_command(at[size]))
        size++;
    while (size > 0 && is_blank(at[size - 1]))
        size--;
    if (size == 0)
        return expected("the option's value", at, error);
    if (size >= VALUE_SIZE)
        return value_too_long(error);
    memcpy(value, at, size);
    value[size] = '\0';
    return true;
}

static bool apply_option(const char *at, uint64_t line, bus_setup *setup, msx_error *error)
{
    char key[NAME_SIZE], value[VALUE_SIZE] = "";
    at = parse_name(at, "an option's name, such as sram", key, error);
    if (!at ||
        !(*at == '"' ? parse_quoted(at + 1, value, error) : parse_unquoted(at, value, error)))
        return false;
    /* Other values may be file names, and the devices take their own words in either case. */
    if (strcmp(key, "kernels") == 0)
        for (char *letter = value; *letter; letter++)
            *letter = (char)tolower((uint8_t)*letter);
    return setup_set_option(&setup->devices[setup->device_count - 1], key, value, line, error);
}

static bool apply_device(const char *at, uint64_t line, bus_setup *setup, msx_error *error)
{
    char name[NAME_SIZE];
    at = parse_name(at, "a device's name, such as " SETUP_DEFAULT_DEVICE, name, error);
    return at && expect_no_more(at, error) && setup_add_device(setup, name, line, error);
}

static bool apply_clock(const char *at, bus_setup *setup, msx_error *error)
{
    _Static_assert(MSX_MAX_TICK_RATE == 10000000000, "the message gives the limit");
    duration rate;
    const char *end = duration_parse_number(at, &rate);
    if (!end || !ends_word(*end) || rate.fraction_digits > 0 || rate.whole == 0 ||
        rate.whole > MSX_MAX_TICK_RATE)
        return expected("a whole number of ticks per second, 1 to 10000000000", at, error);
    setup->tick_rate = rate.whole;
    return expect_no_more(skip_blanks(end), error);
}

bool trace_apply_setting(const trace_step *step, uint64_t line, bus_setup *setup, msx_error *error)
{
    if (step->kind == TRACE_DEVICE)
        return apply_device(step->arguments, line, setup, error);
    if (step->kind == TRACE_OPTION)
        return apply_option(step->arguments, line, setup, error);
    return apply_clock(step->arguments, setup, error);
}
