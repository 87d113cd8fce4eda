/* The CRC-32 of gzip, zip and ROM lists. */
#ifndef UTIL_CRC32_H
#define UTIL_CRC32_H

#include <stddef.h>
#include <stdint.h>

/* It takes four bytes at a time, since an image may have 16 MiB. */
static inline uint32_t crc32_of(const uint8_t *bytes, size_t size)
{
    uint32_t table[4][256], crc = UINT32_MAX;
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t rest = byte;
        for (unsigned bit = 0; bit < 32; bit++)
            table[bit / 8][byte] = rest = rest >> 1 ^ (rest & 1 ? 0xEDB88320 : 0);
    }
    for (; size >= 4; size -= 4, bytes += 4)
        crc = table[3][(crc ^ bytes[0]) & 0xFF] ^ table[2][(crc >> 8 ^ bytes[1]) & 0xFF] ^
              table[1][(crc >> 16 ^ bytes[2]) & 0xFF] ^ table[0][crc >> 24 ^ bytes[3]];
    for (; size; size--)
        crc = crc >> 8 ^ table[0][(crc ^ *bytes++) & 0xFF];
    return ~crc;
}

#endif
