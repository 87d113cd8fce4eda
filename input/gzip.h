/* Unpacking gzip data, up to a size. */
#ifndef INPUT_GZIP_H
#define INPUT_GZIP_H

#include "input/buffer.h"

bool gzip_recognise(const uint8_t *bytes, size_t size);

/* Unpacks every member into the empty `plain`, and stops once that holds `most` bytes. `flaw` is
 * NULL, or why the data ended before that: "cut short" or "damaged". False for lack of memory. */
bool gzip_unpack(const uint8_t *packed, size_t size, byte_buffer *plain, size_t most,
                 const char **flaw, msx_error *error);

#endif
