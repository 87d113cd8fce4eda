/* The vector kernels for x86-64 with AVX-512 F and BW. */
#include "opl4/kernels/kernels.h"

#ifdef __x86_64__

#include <immintrin.h>

#define VECTOR_BYTES 64
#define VECTOR_TARGET __attribute__((target("avx512f,avx512bw")))
#define VECTOR_REGISTER "+v"
#include "opl4/kernels/vector_types.h"

enum { WINDOW_LANES = LANES };

VECTOR u16v multiply_high(u16v a, u16v b)
{
    return (u16v)_mm512_mulhi_epi16((__m512i)a, (__m512i)b);
}

VECTOR u16v multiply_high_unsigned(u16v a, u16v b)
{
    return (u16v)_mm512_mulhi_epu16((__m512i)a, (__m512i)b);
}

VECTOR s32v multiply_pairs(u16v a, u16v b)
{
    return (s32v)_mm512_madd_epi16((__m512i)a, (__m512i)b);
}

VECTOR u16v widen(u16v values, unsigned half)
{
    return (u16v)_mm512_cvtepu16_epi32(half ? _mm512_extracti64x4_epi64((__m512i)values, 1)
                                            : _mm512_castsi512_si256((__m512i)values));
}

VECTOR s32v add_pairs(s32v a, s32v b)
{
    const s32v even = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    return (s32v)_mm512_permutex2var_epi32((__m512i)a, (__m512i)even, (__m512i)b) +
           (s32v)_mm512_permutex2var_epi32((__m512i)a, (__m512i)(even + 1), (__m512i)b);
}

VECTOR u16v absolute16(u16v values)
{
    return (u16v)_mm512_abs_epi16((__m512i)values);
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

VECTOR u16v shift_right(u16v values, u16v counts)
{
    return (u16v)_mm512_srlv_epi16((__m512i)values, (__m512i)counts);
}

VECTOR u16v load_bytes(const uint8_t *bytes)
{
    return (u16v)_mm512_cvtepu8_epi16(_mm256_loadu_si256((const void *)bytes));
}

VECTOR u16v load_triples(const uint8_t *bytes)
{
    const s32v twelve_each = {0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 0, 9, 10, 11, 0};
    return (u16v)_mm512_shuffle_epi8(
        _mm512_permutexvar_epi32((__m512i)twelve_each, (__m512i)load32(bytes)),
        _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)triples_order)));
}

VECTOR u16v pick(const int16_t *source, uint32_t offset, uint32_t distance, u16v index)
{
    (void)distance;
    source += offset >> 16;
    return pick_from_two(load16(source), load16(source + LANES), index);
}

VECTOR u16v by_bit(u16v index, short bit, u16v if_clear, u16v if_set)
{
    __mmask32 set = _mm512_test_epi16_mask((__m512i)index, _mm512_set1_epi16(bit));
    return (u16v)_mm512_mask_blend_epi16(set, (__m512i)if_clear, (__m512i)if_set);
}

/* A whole table is eight vectors. */
VECTOR u16v look_up(const uint16_t table[256], u16v index)
{
    u16v quarter[4];
    UNROLLED
    for (size_t i = 0; i < 4; i++)
        quarter[i] = pick_from_two(load16(table + 64 * i), load16(table + 64 * i + LANES), index);
    return by_bit(index, 128, by_bit(index, 64, quarter[0], quarter[1]),
                  by_bit(index, 64, quarter[2], quarter[3]));
}

VECTOR u16v log_sine(u16v entry)
{
    return look_up(opl4_log_sine, entry);
}

VECTOR u16v power(u16v logarithm)
{
    return look_up(opl4_power, logarithm);
}

#include "opl4/kernels/vector_kernels.h"

const opl4_kernels *opl4_kernels_avx512(void)
{
    return __builtin_cpu_supports("avx512bw") ? &vector_kernels : NULL;
}

#else

const opl4_kernels *opl4_kernels_avx512(void)
{
    return NULL;
}

#endif
