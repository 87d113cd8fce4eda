/* Small integer helpers. */
#ifndef DSP_ARITHMETIC_H
#define DSP_ARITHMETIC_H

#include <stdint.h>

#include "util/compiler.h"

/* C leaves both to the compiler; every sample depends on them. */
_Static_assert(-3 >> 1 == -2, "a right shift must round down");
_Static_assert((int16_t)UINT16_C(0xFFFE) == -2, "a conversion to a signed type must wrap");

static inline unsigned smaller(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static inline int clamp(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

static inline unsigned bit_field(unsigned value, unsigned lowest, unsigned width)
{
    return value >> lowest & ((1U << width) - 1);
}

/* `bits` must not be 0. */
static inline unsigned trailing_zeros(uint64_t bits)
{
#ifdef GNU_EXTENSIONS
    return (unsigned)__builtin_ctzll(bits);
#else
    unsigned count = 0;
    for (; !(bits & 1); bits >>= 1)
        count++;
    return count;
#endif
}

/* `bits` must not be 0. */
static inline unsigned leading_zeros(uint32_t bits)
{
#ifdef GNU_EXTENSIONS
    return (unsigned)__builtin_clz(bits);
#else
    unsigned count = 0;
    for (; !(bits >> 31); bits <<= 1)
        count++;
    return count;
#endif
}

#endif
