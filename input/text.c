#include "input/text.h"

#include <stdlib.h>
#include <string.h>

#include "input/encoding.h"
#include "input/limits.h"
#include "input/unicode.h"
#include "util/error.h"

enum { CHUNK_SIZE = 32 << 10, CHUNK_ROOM = UTF8_ROOM_FOR(CHUNK_SIZE), RECOGNISED_SIZE = 256 };

struct text_reader {
    input *source;
    byte_buffer text;
    size_t handed_over; /* the bytes after these are an unfinished line */
    text_encoding encoding;
    size_t mark_size;          /* still to be skipped */
    uint8_t cut[UTF8_LONGEST]; /* the start of a UTF-16 character */
    size_t cut_size;
    const char *flaw; /* why the text stops early */
    bool after_return, after_end_mark, ended;
};

/* E5h and FFh are what fresh disks and flash memory hold. */
bool text_is_padding(char byte)
{
    return strchr("\x1A\n\r \t\xE5\xFF", byte) != NULL;
}

const uint8_t *text_preview(const uint8_t *head, size_t *size, char room[TEXT_PREVIEW_SIZE])
{
    size_t mark_size, used, most = (TEXT_PREVIEW_SIZE - 1) / 3 * 2;
    text_encoding encoding = encoding_detect(head, *size, &mark_size);
    *size -= mark_size;
    if (encoding != ENCODING_UTF16_LE && encoding != ENCODING_UTF16_BE)
        return head + mark_size;
    *size =
        encoding_from_utf16(&encoding, head + mark_size, *size < most ? *size : most, &used, room);
    return (const uint8_t *)room;
}

bool text_recognise(const uint8_t *head, size_t size)
{
    size_t mark_size;
    if (encoding_detect(head, size, &mark_size) != ENCODING_BYTES)
        return true;
    bool after_end_mark = false;
    for (size_t i = 0; i < size && i < RECOGNISED_SIZE; i++) {
        /* Words come before a text's end mark, but not before that in a PNG's signature. */
        if (head[i] == TEXT_END_MARK && !after_end_mark && memchr(head, ' ', i))
            return true;
        after_end_mark |= head[i] == TEXT_END_MARK;
        if (!encoding_is_plain(head[i]) && !(after_end_mark && text_is_padding((char)head[i])))
            return false;
    }
    return true;
}

static void start(text_reader *reader)
{
    size_t size;
    const uint8_t *head = input_head(reader->source, &size);
    *reader = (text_reader){reader->source, .text = {reader->text.bytes, 0, reader->text.capacity}};
    reader->encoding = encoding_detect(head, size, &reader->mark_size);
    if (reader->encoding == ENCODING_UTF32)
        reader->flaw = "the file is in UTF-32; save it as UTF-8";
}

text_reader *text_open(input *source)
{
    text_reader *reader = calloc(1, sizeof *reader);
    if (reader) {
        reader->source = source;
        start(reader);
    }
    return reader;
}

void text_close(text_reader *reader)
{
    if (reader)
        free(reader->text.bytes);
    free(reader);
}

void text_rewind(text_reader *reader)
{
    input_rewind(reader->source);
    start(reader);
}

/* Cleans a chunk in place, and returns its new size. It stops at a byte that no text has. */
static size_t clean(text_reader *reader, char *chunk, size_t size)
{
    if (!reader->after_return && !reader->after_end_mark && !memchr(chunk, '\r', size) &&
        !memchr(chunk, TEXT_END_MARK, size) && !memchr(chunk, '\0', size))
        return size;
    size_t kept = 0;
    for (size_t i = 0; i < size && !reader->flaw; i++) {
        char byte = chunk[i];
        if (reader->after_end_mark || byte == TEXT_END_MARK) {
            reader->after_end_mark = true;
            if (!text_is_padding(byte))
                reader->flaw = "the file goes on after an end mark, 1Ah, in this line; delete the "
                               "mark, or all that follows it";
        } else if (byte == '\0') {
            reader->flaw = "there is binary data in this line; save the file as plain text";
        } else if (byte == '\r') {
            chunk[kept++] = '\n';
        } else if (byte != '\n' || !reader->after_return) {
            chunk[kept++] = byte;
        }
        reader->after_return = byte == '\r';
    }
    return kept;
}

static bool read_utf16(text_reader *reader, char *chunk, size_t *size, msx_error *error)
{
    uint8_t raw[CHUNK_SIZE];
    size_t held = reader->cut_size, count, used;
    memcpy(raw, reader->cut, held);
    if (!input_read(reader->source, raw + held, sizeof raw - held, &count, error))
        return false;
    *size = encoding_from_utf16(&reader->encoding, raw, held + count, &used, chunk);
    reader->cut_size = held + count - used;
    memcpy(reader->cut, raw + used, reader->cut_size);
    reader->ended = count == 0;
    return !reader->ended || held == 0 || (held == 1 && raw[0] == TEXT_END_MARK) ||
           error_set(error, "the file ends inside a UTF-16 character; it is cut short, or text "
                            "in another encoding was added to it");
}

static bool read_chunk(text_reader *reader, char *chunk, size_t *size, msx_error *error)
{
    if (reader->mark_size > 0 && !input_read(reader->source, chunk, reader->mark_size, size, error))
        return false;
    reader->mark_size = 0;
    if (reader->encoding != ENCODING_BYTES)
        return read_utf16(reader, chunk, size, error);
    if (!input_read(reader->source, chunk, CHUNK_SIZE, size, error))
        return false;
    reader->ended = *size == 0;
    return true;
}

static bool append_chunk(text_reader *reader, msx_error *error)
{
    byte_buffer *text = &reader->text;
    if (reader->flaw)
        return error_set(error, "%s", reader->flaw);
    if (!buffer_reserve(text, CHUNK_ROOM, MIB(LIMIT_LINE_MIB) + CHUNK_ROOM, error))
        return false;
    char *chunk = (char *)text->bytes + text->size;
    size_t size;
    if (!read_chunk(reader, chunk, &size, error))
        return false;
    text->size += clean(reader, chunk, size);
    if (reader->ended && text->size > 0)
        text->bytes[text->size++] = '\n';
    return true;
}

bool text_next_lines(text_reader *reader, const char **lines, size_t *size, msx_error *error)
{
    byte_buffer *text = &reader->text;
    text->size -= reader->handed_over;
    if (text->size > 0)
        memmove(text->bytes, text->bytes + reader->handed_over, text->size);
    reader->handed_over = 0;
    while (reader->handed_over == 0 && !reader->ended) {
        size_t searched = text->size;
        if (searched > MIB(LIMIT_LINE_MIB))
            return error_set(error, "the line is longer than %d MiB; split it", LIMIT_LINE_MIB);
        if (!append_chunk(reader, error))
            return false;
        size_t end = text->size;
        while (end > searched && text->bytes[end - 1] != '\n')
            end--;
        if (end > searched)
            reader->handed_over = end;
    }
    *lines = (const char *)text->bytes;
    *size = reader->handed_over;
    return true;
}
