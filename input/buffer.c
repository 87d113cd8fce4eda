#include "input/buffer.h"

#include <stdlib.h>

#include "util/error.h"

bool buffer_reserve(byte_buffer *buffer, size_t more, size_t most, msx_error *error)
{
    if (buffer->capacity - buffer->size >= more || buffer->capacity >= most)
        return true;
    size_t doubled = 2 * (buffer->size + more), capacity = doubled < most ? doubled : most;
    uint8_t *bytes = realloc(buffer->bytes, capacity);
    if (!bytes)
        return error_set(error, "out of memory");
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}
