/* Bytes in memory that grow as they are read. */
#ifndef INPUT_BUFFER_H
#define INPUT_BUFFER_H

#include "msxbus/msx_plugin.h"

/* All zero is an empty one. Its owner frees `bytes`, even after a failure. */
typedef struct byte_buffer {
    uint8_t *bytes;
    size_t size, capacity;
} byte_buffer;

/* Makes room for `more` bytes, but never for more than `most` in all. */
bool buffer_reserve(byte_buffer *buffer, size_t more, size_t most, msx_error *error);

#endif
