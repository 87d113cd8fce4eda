/* The vector kernels for x86-64 with AVX-512 F and BW. */
#include "opl4/kernels/kernels.h"

#ifdef DSP_X86_64

#include "dsp/vector/avx512.h"
#include "opl4/kernels/vector_basics.h"

enum { WINDOW_LANES = LANES };

VECTOR u16v multiply_high(u16v a, u16v b)
{
    return (u16v)_mm512_mulhi_epi16((__m512i)a, (__m512i)b);
}

VECTOR u16v multiply_high_unsigned(u16v a, u16v b)
{
    return (u16v)_mm512_mulhi_epu16((__m512i)a, (__m512i)b);
}

VECTOR u16v widen(u16v values, unsigned half)
{
    return (u16v)_mm512_cvtepu16_epi32(half ? _mm512_extracti64x4_epi64((__m512i)values, 1)
                                            : _mm512_castsi512_si256((__m512i)values));
}

VECTOR u16v absolute16(u16v values)
{
    return (u16v)_mm512_abs_epi16((__m512i)values);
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
    return look_up(dsp_log_sine, entry);
}

VECTOR u16v power(u16v logarithm)
{
    return shift_right(look_up(dsp_power, logarithm), logarithm >> 8);
}

#include "opl4/kernels/vector_kernels.h"

const opl4_kernels *opl4_kernels_avx512(void)
{
    return &vector_kernels;
}

#else

const opl4_kernels *opl4_kernels_avx512(void)
{
    return NULL;
}

#endif
