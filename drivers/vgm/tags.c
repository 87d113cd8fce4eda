#include "drivers/vgm/tags.h"

#include <stdio.h>
#include <string.h>

enum { LENGTH_FIELD = 8, FIRST_STRING = 12, LONGEST_UTF8 = 4 };
enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATES = 0x400, REPLACEMENT = 0xFFFD };
enum { TITLE, GAME, SYSTEM, AUTHOR, TAGS_USED };

typedef struct utf16 {
    const uint8_t *next, *end;
} utf16;

bool vgm_tags_are_at(const vgm_file *file, uint64_t offset)
{
    return offset + FIRST_STRING <= file->size && memcmp(file->bytes + offset, "Gd3 ", 4) == 0;
}

static uint32_t peek_unit(const utf16 *text)
{
    return text->end - text->next >= 2 ? vgm_u16(text->next) : 0;
}

static uint32_t take_unit(utf16 *text)
{
    uint32_t unit = peek_unit(text);
    text->next = text->end - text->next >= 2 ? text->next + 2 : text->end;
    return unit;
}

static uint32_t take_character(utf16 *text)
{
    uint32_t unit = take_unit(text), high = unit - HIGH_SURROGATE;
    if (high < SURROGATES && peek_unit(text) - LOW_SURROGATE < SURROGATES)
        return 0x10000 + high * SURROGATES + take_unit(text) - LOW_SURROGATE;
    if (high < 2 * SURROGATES)
        return REPLACEMENT;
    bool is_control = (unit && unit < ' ') || (unit >= 0x7F && unit < 0xA0);
    return is_control ? ' ' : unit;
}

static size_t put_utf8(char *out, uint32_t character)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t tail = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    for (size_t i = tail; i > 0; i--, character >>= 6)
        out[i] = (char)(0x80 | (character & 0x3F));
    out[0] = (char)(leads[tail] | character);
    return tail + 1;
}

static void take_string(utf16 *text, char out[VGM_TAG_SIZE])
{
    size_t used = 0;
    for (uint32_t character; (character = take_character(text));)
        if (used + LONGEST_UTF8 < VGM_TAG_SIZE)
            used += put_utf8(out + used, character);
    out[used] = '\0';
}

/* Each tag is there in English, then in Japanese. */
static void take_tag(utf16 *text, char out[VGM_TAG_SIZE])
{
    char unused[VGM_TAG_SIZE];
    take_string(text, out);
    take_string(text, *out ? unused : out);
}

void vgm_tags_title(const vgm_file *file, size_t offset, char title[VGM_TITLE_SIZE])
{
    const uint8_t *first = file->bytes + offset + FIRST_STRING;
    size_t length = vgm_u32(file->bytes + offset + LENGTH_FIELD);
    size_t left = file->size - offset - FIRST_STRING;
    utf16 text = {first, first + (length < left ? length : left)};
    char tags[TAGS_USED][VGM_TAG_SIZE];
    for (size_t i = 0; i < TAGS_USED; i++)
        take_tag(&text, tags[i]);
    if (*tags[TITLE] && *tags[AUTHOR])
        snprintf(title, VGM_TITLE_SIZE, "%s - %s", tags[TITLE], tags[AUTHOR]);
    else
        snprintf(title, VGM_TITLE_SIZE, "%s", tags[TITLE]);
}
