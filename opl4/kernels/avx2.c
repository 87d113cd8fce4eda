/* The vector kernels for x86-64 with AVX2. */
#include "opl4/kernels/kernels.h"

#ifdef DSP_X86_64

#include "dsp/vector/avx2.h"
#include "opl4/kernels/vector_basics.h"

enum { WINDOW_LANES = 8 };

VECTOR u16v multiply_high(u16v a, u16v b)
{
    return (u16v)_mm256_mulhi_epi16((__m256i)a, (__m256i)b);
}

VECTOR u16v multiply_high_unsigned(u16v a, u16v b)
{
    return (u16v)_mm256_mulhi_epu16((__m256i)a, (__m256i)b);
}

VECTOR u16v absolute16(u16v values)
{
    return (u16v)_mm256_abs_epi16((__m256i)values);
}

VECTOR u16v widen(u16v values, unsigned half)
{
    return (u16v)_mm256_cvtepu16_epi32(half ? _mm256_extracti128_si256((__m256i)values, 1)
                                            : _mm256_castsi256_si128((__m256i)values));
}

VECTOR u16v shuffle_bytes(__m256i bytes, u16v order)
{
    return (u16v)_mm256_shuffle_epi8(bytes, (__m256i)order);
}

VECTOR __m256i load_halves(const void *low, const void *high)
{
    return _mm256_loadu2_m128i(high, low);
}

VECTOR __m256i load_twice(const void *half)
{
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(half));
}

VECTOR u16v look_up(const byte_planes *table, u16v index)
{
    /* A byte's number with its top bit set gives 0. */
    return shuffle_bytes(load_twice(table->low), index | 0x8000) |
           shuffle_bytes(load_twice(table->high), index) << 8;
}

VECTOR u16v look_up_or_0(const byte_planes *table, u16v index)
{
    return look_up(table, (u16v)_mm256_adds_epu8((__m256i)index, _mm256_set1_epi16(0x70)));
}

#include "opl4/kernels/vector_shift.h"

VECTOR u16v load_bytes(const uint8_t *bytes)
{
    return (u16v)_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)bytes));
}

VECTOR u16v load_triples(const uint8_t *bytes)
{
    return shuffle_bytes(load_halves(bytes, bytes + 12), (u16v)load_twice(triples_order));
}

VECTOR u16v pick(const int16_t *source, uint32_t offset, uint32_t distance, u16v index)
{
    const int16_t *low = source + (offset >> 16), *high = source + ((offset + distance) >> 16);
    u16v first_eight = index * 0x0202 + 0x7170;
    return shuffle_bytes(load_halves(low, high), first_eight) |
           shuffle_bytes(load_halves(low + 8, high + 8), first_eight ^ 0x8080);
}

#include "opl4/kernels/vector_pieces.h"

#include "opl4/kernels/vector_kernels.h"

const opl4_kernels *opl4_kernels_avx2(void)
{
    return &vector_kernels;
}

#else

const opl4_kernels *opl4_kernels_avx2(void)
{
    return NULL;
}

#endif
