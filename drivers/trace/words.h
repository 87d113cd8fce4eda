/* The words of a trace's line. Every line ends with '\n', so a scan needs no other bound. */
#ifndef DRIVERS_TRACE_WORDS_H
#define DRIVERS_TRACE_WORDS_H

#include "msxbus/msx_plugin.h"

static inline bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

static inline bool ends_command(char character)
{
    return character == '\n' || character == '#';
}

static inline bool ends_word(char character)
{
    return is_blank(character) || ends_command(character);
}

static inline const char *skip_blanks(const char *at)
{
    while (is_blank(*at))
        at++;
    return at;
}

static inline const char *word_end(const char *at)
{
    while (!ends_word(*at))
        at++;
    return at;
}

/* One more than each digit's value, which leaves 0 for every other character. */
extern const uint8_t hex_digits[256];

/* Above 15 if it is no digit. */
static inline unsigned hex_digit(char character)
{
    return hex_digits[(uint8_t)character] - 1U;
}

/* `letter` is in lower case, and `character` in either. */
static inline bool is_letter(char character, char letter)
{
    return (character | 0x20) == letter;
}

/* Moves past `word`, in any letter case, and the blanks after it, if it is next. */
static inline bool take_word(const char **cursor, const char *word)
{
    const char *at = *cursor;
    for (; *word; at++, word++)
        if (!is_letter(*at, *word))
            return false;
    if (!ends_word(*at))
        return false;
    *cursor = skip_blanks(at);
    return true;
}

/* Says that the word at `at` is not `wanted`, or that `wanted` is missing. Returns NULL. */
const char *expected(const char *wanted, const char *at, msx_error *error) __attribute__((cold));

/* Returns `at` if the command ends there, and else NULL. */
static inline const char *expect_no_more(const char *at, msx_error *error)
{
    return ends_command(*at) ? at
                             : expected("part of this command; start a comment with #", at, error);
}

#endif
