#include "input/gzip.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "util/error.h"
#include "util/little_endian.h"

enum { GZIP_ONLY = 16 + MAX_WBITS, LEAST_ROOM = 1 << 16, TRAILER_SIZE = 8, RESERVED_FLAGS = 0xE0 };

/* One member has the trailer somewhere, as padding may follow. Of several, any may be the last. */
bool gzip_may_hold(const uint8_t *packed, size_t size, uint32_t crc32, uint32_t plain_size)
{
    if (size < TRAILER_SIZE)
        return false;
    const uint8_t *last = packed + size - TRAILER_SIZE;
    for (const uint8_t *at = packed; (at = memchr(at, (uint8_t)crc32, (size_t)(last + 1 - at)));
         at++)
        if (little_endian_32(at) == crc32 && little_endian_32(at + 4) == plain_size)
            return true;
    for (const uint8_t *at = packed + 1; (at = memchr(at, 0x1F, (size_t)(last + 1 - at))); at++)
        if (gzip_recognise(at, TRAILER_SIZE) && !(at[3] & RESERVED_FLAGS))
            return true;
    return false;
}

bool gzip_unpack(const uint8_t *packed, size_t size, byte_buffer *plain, size_t most,
                 const char **flaw, msx_error *error)
{
    z_stream stream = {.next_in = packed, .avail_in = (uInt)size};
    int status = inflateInit2(&stream, GZIP_ONLY);
    while (status == Z_OK && plain->size < most) {
        if (!buffer_reserve(plain, LEAST_ROOM, most, NULL)) {
            status = Z_MEM_ERROR;
            break;
        }
        stream.next_out = plain->bytes + plain->size;
        stream.avail_out = (uInt)((plain->capacity < most ? plain->capacity : most) - plain->size);
        status = inflate(&stream, Z_NO_FLUSH);
        plain->size = (size_t)(stream.next_out - plain->bytes);
        /* Anything else after a member is padding. */
        if (status == Z_STREAM_END && gzip_recognise(stream.next_in, stream.avail_in))
            status = inflateReset(&stream);
    }
    inflateEnd(&stream);
    bool ended_early = status != Z_STREAM_END && plain->size < most;
    *flaw = !ended_early ? NULL : status == Z_BUF_ERROR ? "cut short" : "damaged";
    return status != Z_MEM_ERROR || error_set(error, "out of memory");
}
