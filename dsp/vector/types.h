/* What every vector set starts from. It first defines VECTOR_BYTES, VECTOR_TARGET as the attribute
 * that allows its instructions, and VECTOR_REGISTER as the asm constraint for a vector, if it has
 * one. It then adds these operations:
 *
 *   multiply_pairs    products in 32 bits, neighbours added
 *   add_pairs         the sums of neighbours, of one vector and then of another
 *   absolute32
 *   low_halves        of the 32-bit lanes of one vector and then of another
 *   limited_frames    left and right, limited to 16 bits and interleaved
 */
#ifndef DSP_VECTOR_TYPES_H
#define DSP_VECTOR_TYPES_H

#include <stdint.h>
#include <string.h>

typedef int16_t s16v __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t u16v __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t s32v __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t u32v __attribute__((vector_size(VECTOR_BYTES)));

enum { LANES = VECTOR_BYTES / 2, WIDE_LANES = VECTOR_BYTES / 4 };

#define KERNEL static VECTOR_TARGET
#define VECTOR static inline __attribute__((always_inline)) VECTOR_TARGET
#define UNROLLED _Pragma("GCC unroll 16")

VECTOR u16v load16(const void *from)
{
    u16v vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

VECTOR s32v load32(const void *from)
{
    return (s32v)load16(from);
}

VECTOR void store16(void *to, u16v vector)
{
    memcpy(to, &vector, sizeof vector);
}

VECTOR void store32(void *to, s32v vector)
{
    store16(to, (u16v)vector);
}

VECTOR u16v all16(uint32_t value)
{
    return (u16v){0} + (uint16_t)value;
}

VECTOR u16v lane_numbers(void)
{
    static const uint16_t numbers[32] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                         11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                         22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return load16(numbers);
}

#endif
