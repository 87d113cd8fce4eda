/* One character at a time, in UTF-8 and UTF-16. */
#ifndef INPUT_UNICODE_H
#define INPUT_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_LONGEST = 4, UNICODE_REPLACEMENT = 0xFFFD, UNICODE_LAST = 0x10FFFF };
enum { UTF16_HIGH = 0xD800, UTF16_LOW = 0xDC00, UTF16_HALVES = 0x400 };

typedef enum unicode_state {
    UNICODE_WHOLE,
    UNICODE_CUT, /* the bytes ran out inside it */
    UNICODE_BROKEN
} unicode_state;

/* Unless it is whole, `code` is the replacement character, and `size` what to skip. */
typedef struct unicode_character {
    unicode_state state;
    uint32_t code;
    size_t size;
} unicode_character;

static inline bool unicode_is_control(uint32_t code)
{
    return code < ' ' || (code >= 0x7F && code < 0xA0);
}

static inline bool utf8_continues(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

static inline unicode_character unicode_flaw(unicode_state state, size_t size)
{
    unicode_character flaw = {state, UNICODE_REPLACEMENT, size};
    return flaw;
}

/* `size` is at least 1. Overlong forms and surrogates are broken. */
static inline unicode_character utf8_decode(const void *text, size_t size)
{
    static const uint32_t first_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    unicode_character found = {UNICODE_WHOLE, bytes[0], 1};
    if (bytes[0] < 0x80)
        return found;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return unicode_flaw(UNICODE_BROKEN, 1);
    found.size = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    found.code &= 0x7FU >> found.size;
    for (size_t i = 1; i < found.size; i++) {
        if (i == size)
            return unicode_flaw(UNICODE_CUT, size);
        if (!utf8_continues(bytes[i]))
            return unicode_flaw(UNICODE_BROKEN, 1);
        found.code = found.code << 6 | (bytes[i] & 0x3FU);
    }
    bool exists = found.code <= UNICODE_LAST && found.code - UTF16_HIGH >= 2 * UTF16_HALVES;
    return exists && found.code >= first_code[found.size] ? found : unicode_flaw(UNICODE_BROKEN, 1);
}

/* Whether a terminal may be sent it. */
static inline bool unicode_is_printable(unicode_character character)
{
    return character.state == UNICODE_WHOLE && !unicode_is_control(character.code);
}

/* Returns the size. */
static inline size_t utf8_encode(uint32_t code, char out[UTF8_LONGEST])
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    for (size_t i = tail; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(leads[tail] | code);
    return tail + 1;
}

static inline uint32_t utf16_unit(const uint8_t *bytes, bool big_endian)
{
    return (uint32_t)bytes[!big_endian] << 8 | bytes[big_endian];
}

static inline unicode_character utf16_decode(const uint8_t *bytes, size_t size, bool big_endian)
{
    if (size < 2)
        return unicode_flaw(UNICODE_CUT, size);
    unicode_character found = {UNICODE_WHOLE, utf16_unit(bytes, big_endian), 2};
    uint32_t high = found.code - UTF16_HIGH;
    if (high >= 2 * UTF16_HALVES)
        return found;
    if (high >= UTF16_HALVES)
        return unicode_flaw(UNICODE_BROKEN, 2);
    if (size < 4)
        return unicode_flaw(UNICODE_CUT, size);
    uint32_t low = utf16_unit(bytes + 2, big_endian) - UTF16_LOW;
    if (low >= UTF16_HALVES)
        return unicode_flaw(UNICODE_BROKEN, 2);
    found.code = 0x10000 + high * UTF16_HALVES + low;
    found.size = 4;
    return found;
}

#endif
