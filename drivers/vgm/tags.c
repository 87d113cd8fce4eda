#include "drivers/vgm/tags.h"

#include <stdio.h>
#include <string.h>

#include "input/unicode.h"

enum { LENGTH_FIELD = 8, FIRST_STRING = 12 };
enum { TITLE, GAME, SYSTEM, AUTHOR, TAGS_USED };

typedef struct utf16 {
    const uint8_t *next, *end;
} utf16;

bool vgm_tags_are_at(const vgm_file *file, uint64_t offset)
{
    return offset + FIRST_STRING <= file->size && memcmp(file->bytes + offset, "Gd3 ", 4) == 0;
}

/* 0 at the end of a string, or of them all. */
static uint32_t take_character(utf16 *text)
{
    unicode_character next = utf16_decode(text->next, (size_t)(text->end - text->next), false);
    text->next += next.size;
    if (next.size < 2 || next.code == 0)
        return 0;
    return unicode_is_control(next.code) ? ' ' : next.code;
}

static void take_string(utf16 *text, char out[VGM_TAG_SIZE])
{
    size_t used = 0;
    for (uint32_t character; (character = take_character(text));)
        if (used + UTF8_LONGEST < VGM_TAG_SIZE)
            used += utf8_encode(character, out + used);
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
    size_t length = little_endian_32(file->bytes + offset + LENGTH_FIELD);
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
