/* Little-endian numbers in stored states. */
#ifndef HOSTS_OPENMSX_NUMBERS_H
#define HOSTS_OPENMSX_NUMBERS_H

#include <stdint.h>

static inline void put_number(uint8_t *bytes, int size, uint64_t value)
{
    for (int i = 0; i < size; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

static inline uint64_t get_number(const uint8_t *bytes, int size)
{
    uint64_t value = 0;
    for (int i = 0; i < size; i++)
        value |= (uint64_t)bytes[i] << 8 * i;
    return value;
}

#endif
