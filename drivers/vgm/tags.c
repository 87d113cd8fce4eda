#include "drivers/vgm/tags.h"

#include <string.h>

#include "input/unicode.h"
#include "util/error.h"

enum { LENGTH_FIELD = 8, FIRST_STRING = 12 };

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
    return next.size < 2 ? 0 : next.code;
}

char *vgm_tags_read(const vgm_file *file, size_t offset, song_tags *tags, msx_error *error)
{
    const uint8_t *first = file->bytes + offset + FIRST_STRING;
    size_t length = little_endian_32(file->bytes + offset + LENGTH_FIELD);
    size_t left = file->size - offset - FIRST_STRING, size = length < left ? length : left;
    utf16 text = {first, first + size};
    /* Two bytes of UTF-16 make at most three of UTF-8. */
    char *block = allocate_zeroed(size / 2 * 3 + TAG_COUNT, error), *end = block;
    for (size_t i = 0; block && i < TAG_COUNT; i++, end++) {
        tags->text[i] = end;
        for (uint32_t character; (character = take_character(&text));)
            end += utf8_encode(character, end);
    }
    return block;
}
