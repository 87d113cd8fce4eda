/* Numbers as files hold them. */
#ifndef INPUT_BYTES_H
#define INPUT_BYTES_H

#include <stdint.h>

static inline uint32_t little_endian_16(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8;
}

static inline uint32_t little_endian_32(const uint8_t *bytes)
{
    return little_endian_16(bytes) | little_endian_16(bytes + 2) << 16;
}

#endif
