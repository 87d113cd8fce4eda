#include "drivers/text.h"

#include <stdlib.h>
#include <string.h>

#include "msxbus/error.h"

#define CHUNK_SIZE ((size_t)32 << 10)
#define MAX_LINE ((size_t)TEXT_MAX_LINE_MIB << 20)
#define END_MARK '\x1A'
#define RECOGNISED_SIZE 256

struct text_reader {
    input *source;
    char *buffer;
    size_t capacity;
    size_t handed_over, size; /* the bytes between these two are an unfinished line */
    bool started, after_return, after_end_mark, binary, ended;
};

static bool starts_with(const void *bytes, size_t size, const char *prefix)
{
    return size >= strlen(prefix) && memcmp(bytes, prefix, strlen(prefix)) == 0;
}

static bool is_utf16(const void *bytes, size_t size)
{
    return starts_with(bytes, size, "\xFF\xFE") || starts_with(bytes, size, "\xFE\xFF");
}

static bool is_padding(char byte)
{
    return byte == END_MARK || byte == '\0' || byte == '\n' || byte == '\r' || byte == ' ';
}

bool text_recognise(const uint8_t *head, size_t size)
{
    if (is_utf16(head, size))
        return true;
    bool after_end_mark = false;
    for (size_t i = 0; i < size && i < RECOGNISED_SIZE; i++) {
        char byte = (char)head[i];
        after_end_mark |= byte == END_MARK;
        bool plain = head[i] >= ' ' || (byte >= '\a' && byte <= '\r') || byte == '\x1B';
        if (after_end_mark ? !is_padding(byte) : !plain)
            return false;
    }
    return true;
}

text_reader *text_open(input *source)
{
    text_reader *reader = calloc(1, sizeof *reader);
    if (reader)
        reader->source = source;
    return reader;
}

void text_close(text_reader *reader)
{
    if (reader)
        free(reader->buffer);
    free(reader);
}

void text_rewind(text_reader *reader)
{
    input_rewind(reader->source);
    *reader = (text_reader){reader->source, reader->buffer, .capacity = reader->capacity};
}

/* Cleans a chunk in place, and returns its new size. It stops at a byte that no text has. */
static size_t clean(text_reader *reader, char *chunk, size_t size)
{
    if (!reader->after_return && !reader->after_end_mark && !memchr(chunk, '\r', size) &&
        !memchr(chunk, END_MARK, size) && !memchr(chunk, '\0', size))
        return size;
    size_t kept = 0;
    for (size_t i = 0; i < size && !reader->binary; i++) {
        char byte = chunk[i];
        if (reader->after_end_mark || byte == END_MARK) {
            reader->after_end_mark = true;
            reader->binary = !is_padding(byte);
        } else if (byte == '\0') {
            reader->binary = true;
        } else if (byte == '\r') {
            chunk[kept++] = '\n';
        } else if (byte != '\n' || !reader->after_return) {
            chunk[kept++] = byte;
        }
        reader->after_return = byte == '\r';
    }
    return kept;
}

static bool make_room(text_reader *reader, msx_error *error)
{
    if (reader->size > MAX_LINE)
        return msxbus_fail(error, "the line is longer than %d MiB; split it", TEXT_MAX_LINE_MIB);
    if (reader->size + CHUNK_SIZE <= reader->capacity)
        return true;
    size_t capacity = 2 * (reader->size + CHUNK_SIZE);
    char *buffer = realloc(reader->buffer, capacity);
    if (!buffer)
        return msxbus_fail(error, "out of memory");
    reader->buffer = buffer;
    reader->capacity = capacity;
    return true;
}

static bool append_chunk(text_reader *reader, msx_error *error)
{
    if (reader->binary)
        return msxbus_fail(error, "there is binary data in this line; save the file as plain text");
    if (!make_room(reader, error))
        return false;
    char *chunk = reader->buffer + reader->size;
    size_t count;
    if (!input_read(reader->source, chunk, CHUNK_SIZE, &count, error))
        return false;
    reader->ended = count == 0;
    if (!reader->started && is_utf16(chunk, count))
        return msxbus_fail(error, "the file is in UTF-16; save it as UTF-8");
    if (!reader->started && starts_with(chunk, count, "\xEF\xBB\xBF")) {
        count -= 3;
        memmove(chunk, chunk + 3, count);
    }
    reader->started = true;
    reader->size += clean(reader, chunk, count);
    if (reader->ended && reader->size > 0)
        reader->buffer[reader->size++] = '\n';
    return true;
}

bool text_next_lines(text_reader *reader, const char **lines, size_t *size, msx_error *error)
{
    reader->size -= reader->handed_over;
    if (reader->size > 0)
        memmove(reader->buffer, reader->buffer + reader->handed_over, reader->size);
    reader->handed_over = 0;
    while (reader->handed_over == 0 && !reader->ended) {
        size_t searched = reader->size;
        if (!append_chunk(reader, error))
            return false;
        size_t end = reader->size;
        while (end > searched && reader->buffer[end - 1] != '\n')
            end--;
        if (end > searched)
            reader->handed_over = end;
    }
    *lines = reader->buffer;
    *size = reader->handed_over;
    return true;
}
