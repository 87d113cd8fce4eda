/* Unpacking gzip data, up to a size. */
#ifndef INPUT_GZIP_H
#define INPUT_GZIP_H

#include "input/buffer.h"

static inline bool gzip_recognise(const uint8_t *bytes, size_t size)
{
    enum { DEFLATE = 8 };
    return size >= 3 && bytes[0] == 0x1F && bytes[1] == 0x8B && bytes[2] == DEFLATE;
}

/* False if the data cannot unpack to bytes of this CRC-32 and size. It only scans them. */
bool gzip_may_hold(const uint8_t *packed, size_t size, uint32_t crc32, uint32_t plain_size);

/* Unpacks every member into the empty `plain`, and stops once that holds `most` bytes. `flaw` is
 * NULL, or why the data ended before that: "cut short" or "damaged". False for lack of memory. */
bool gzip_unpack(const uint8_t *packed, size_t size, byte_buffer *plain, size_t most,
                 const char **flaw, msx_error *error);

#endif
