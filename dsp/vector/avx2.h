/* The operations of types.h for x86-64 with AVX2. */
#ifndef DSP_VECTOR_AVX2_H
#define DSP_VECTOR_AVX2_H

#include "dsp/vector/x86.h"

#define VECTOR_BYTES 32
#define VECTOR_TARGET __attribute__((target("avx2")))
#define VECTOR_REGISTER "+x"
#include "dsp/vector/types.h"

VECTOR s32v multiply_pairs(u16v a, u16v b)
{
    return (s32v)_mm256_madd_epi16((__m256i)a, (__m256i)b);
}

/* AVX2 combines two vectors half by half. This puts all of the first before the second. */
VECTOR __m256i in_order(__m256i by_halves)
{
    return _mm256_permute4x64_epi64(by_halves, 0xD8);
}

VECTOR s32v add_pairs(s32v a, s32v b)
{
    return (s32v)in_order(_mm256_hadd_epi32((__m256i)a, (__m256i)b));
}

VECTOR s32v absolute32(s32v values)
{
    return (s32v)_mm256_abs_epi32((__m256i)values);
}

VECTOR u16v low_halves(s32v a, s32v b)
{
    return (u16v)in_order(_mm256_packus_epi32((__m256i)(a & 0xFFFF), (__m256i)(b & 0xFFFF)));
}

VECTOR u16v limited_frames(s32v left, s32v right)
{
    return (u16v)_mm256_packs_epi32(_mm256_unpacklo_epi32((__m256i)left, (__m256i)right),
                                    _mm256_unpackhi_epi32((__m256i)left, (__m256i)right));
}

#endif
