#include "input/encoding.h"

#include <string.h>

#include "input/unicode.h"

enum { WEIGHED_SIZE = 4096 };

bool encoding_is_plain(uint32_t code)
{
    return code >= ' ' || (code >= '\a' && code <= '\r') || code == '\x1B';
}

/* A tool that knows nothing of UTF-16 adds the mark as a single byte, and pads with 1Ah or 00h. */
static bool is_end_mark(const uint8_t *bytes, size_t size, bool big_endian)
{
    return size >= 2 && (utf16_unit(bytes, big_endian) == TEXT_END_MARK ||
                         (bytes[0] == TEXT_END_MARK && (bytes[1] == TEXT_END_MARK || !bytes[1])));
}

/* No other text has a 00h beside its first character. */
static bool is_unmarked_utf16(const uint8_t *head, size_t size, bool big_endian)
{
    size_t ascii_count = 0;
    for (size_t at = 0; at + 2 <= size && at < WEIGHED_SIZE; at += 2) {
        if (is_end_mark(head + at, size - at, big_endian))
            break;
        uint32_t unit = utf16_unit(head + at, big_endian);
        ascii_count += unit < 0x80;
        if (!encoding_is_plain(unit) || ascii_count == 0)
            return false;
    }
    return ascii_count >= 2;
}

text_encoding encoding_detect(const uint8_t *head, size_t size, size_t *mark_size)
{
    static const struct {
        const char *bytes;
        size_t size;
        text_encoding encoding;
    } marks[] = {{"\xEF\xBB\xBF", 3, ENCODING_BYTES},
                 {"\xFF\xFE\0\0", 4, ENCODING_UTF32},
                 {"\0\0\xFE\xFF", 4, ENCODING_UTF32},
                 {"\xFF\xFE", 2, ENCODING_UTF16_LE},
                 {"\xFE\xFF", 2, ENCODING_UTF16_BE}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        *mark_size = marks[i].size;
        if (size >= *mark_size && memcmp(head, marks[i].bytes, *mark_size) == 0)
            return marks[i].encoding;
    }
    *mark_size = 0;
    if (is_unmarked_utf16(head, size, false))
        return ENCODING_UTF16_LE;
    return is_unmarked_utf16(head, size, true) ? ENCODING_UTF16_BE : ENCODING_BYTES;
}

size_t encoding_from_utf16(text_encoding *encoding, const uint8_t *bytes, size_t size, size_t *used,
                           char *out)
{
    bool big_endian = *encoding == ENCODING_UTF16_BE;
    size_t at = 0, made = 0;
    while (!is_end_mark(bytes + at, size - at, big_endian)) {
        unicode_character next = utf16_decode(bytes + at, size - at, big_endian);
        if (next.state == UNICODE_CUT) {
            *used = at;
            return made;
        }
        made += utf8_encode(next.code, out + made);
        at += next.size;
    }
    memcpy(out + made, bytes + at, size - at);
    out[made] = TEXT_END_MARK;
    *encoding = ENCODING_BYTES;
    *used = size;
    return made + size - at;
}
