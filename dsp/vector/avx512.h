/* The operations of types.h for x86-64 with AVX-512 F and BW. */
#ifndef DSP_VECTOR_AVX512_H
#define DSP_VECTOR_AVX512_H

#include "dsp/vector/x86.h"

#define VECTOR_BYTES 64
#define VECTOR_TARGET __attribute__((target("avx512f,avx512bw")))
#define VECTOR_REGISTER "+v"
#include "dsp/vector/types.h"

VECTOR s32v multiply_pairs(u16v a, u16v b)
{
    return (s32v)_mm512_madd_epi16((__m512i)a, (__m512i)b);
}

VECTOR s32v add_pairs(s32v a, s32v b)
{
    const s32v even = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    return (s32v)_mm512_permutex2var_epi32((__m512i)a, (__m512i)even, (__m512i)b) +
           (s32v)_mm512_permutex2var_epi32((__m512i)a, (__m512i)(even + 1), (__m512i)b);
}

VECTOR s32v absolute32(s32v values)
{
    return (s32v)_mm512_abs_epi32((__m512i)values);
}

/* Takes the low six bits of each index. */
VECTOR u16v pick_from_two(u16v first, u16v second, u16v index)
{
    return (u16v)_mm512_permutex2var_epi16((__m512i)first, (__m512i)index, (__m512i)second);
}

VECTOR u16v low_halves(s32v a, s32v b)
{
    return pick_from_two((u16v)a, (u16v)b, 2 * lane_numbers());
}

VECTOR u16v limited_frames(s32v left, s32v right)
{
    return (u16v)_mm512_packs_epi32(_mm512_unpacklo_epi32((__m512i)left, (__m512i)right),
                                    _mm512_unpackhi_epi32((__m512i)left, (__m512i)right));
}

#endif
