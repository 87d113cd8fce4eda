/* What a text's first bytes say about its encoding, and UTF-16 as UTF-8. */
#ifndef INPUT_ENCODING_H
#define INPUT_ENCODING_H

#include "msxbus/msx_plugin.h"

#define TEXT_END_MARK '\x1A'

typedef enum text_encoding {
    ENCODING_BYTES, /* UTF-8, or any other that has ASCII in it */
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
    ENCODING_UTF32
} text_encoding;

/* `mark_size` is that of the byte-order mark, or 0. */
text_encoding encoding_detect(const uint8_t *head, size_t size, size_t *mark_size);

/* Whether text may hold this character or byte. */
bool encoding_is_plain(uint32_t code);

/* The most that `size` bytes of UTF-16 grow to. */
#define UTF8_ROOM_FOR(size) ((size) / 2 * 3 + 1)

/* Converts the whole characters, and returns their size in UTF-8. `used` is how many bytes they
 * were. From an end mark on the bytes are copied, and `encoding` becomes ENCODING_BYTES. */
size_t encoding_from_utf16(text_encoding *encoding, const uint8_t *bytes, size_t size, size_t *used,
                           char *out);

#endif
