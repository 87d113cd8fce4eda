/* The vector kernels for x86-64 with AVX2. */
#include "opl4/kernels/kernels.h"

#ifdef __x86_64__

#include <immintrin.h>

#define VECTOR_BYTES 32
#define VECTOR_TARGET __attribute__((target("avx2")))
#include "opl4/kernels/vector_types.h"

enum { WINDOW_LANES = 8 };

VECTOR u16v multiply_high(u16v a, u16v b)
{
    return (u16v)_mm256_mulhi_epi16((__m256i)a, (__m256i)b);
}

VECTOR u16v multiply_high_unsigned(u16v a, u16v b)
{
    return (u16v)_mm256_mulhi_epu16((__m256i)a, (__m256i)b);
}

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

VECTOR s32v absolute(s32v values)
{
    return (s32v)_mm256_abs_epi32((__m256i)values);
}

VECTOR u16v low_halves(s32v a, s32v b)
{
    return (u16v)in_order(_mm256_packus_epi32((__m256i)(a & 0xFFFF), (__m256i)(b & 0xFFFF)));
}

VECTOR u16v widen(u16v values, unsigned half)
{
    return (u16v)_mm256_cvtepu16_epi32(half ? _mm256_extracti128_si256((__m256i)values, 1)
                                            : _mm256_castsi256_si128((__m256i)values));
}

VECTOR u16v limited_frames(s32v left, s32v right)
{
    return (u16v)_mm256_packs_epi32(_mm256_unpacklo_epi32((__m256i)left, (__m256i)right),
                                    _mm256_unpackhi_epi32((__m256i)left, (__m256i)right));
}

VECTOR u16v shuffle_bytes(__m256i bytes, u16v order)
{
    return (u16v)_mm256_shuffle_epi8(bytes, (__m256i)order);
}

VECTOR __m256i load_halves(const void *low, const void *high)
{
    return _mm256_loadu2_m128i(high, low);
}

VECTOR u16v shift_right(u16v values, u16v counts)
{
    /* 65536 >> count, a byte at a time. For a count of 0 that does not fit. */
    static const uint8_t low[16] = {[9] = 128}, high[16] = {0, 128, 64, 32, 16, 8, 4, 2, 1};
    u16v factor = shuffle_bytes(load_halves(low, low), counts) |
                  shuffle_bytes(load_halves(high, high), counts << 8);
    return multiply_high_unsigned(values, factor) | (values & (u16v)(counts == 0));
}

VECTOR u16v load_bytes(const uint8_t *bytes)
{
    return (u16v)_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)bytes));
}

VECTOR u16v load_triples(const uint8_t *bytes)
{
    static const uint8_t order[16] = {1, 0, 1, 2, 4, 3, 4, 5, 7, 6, 7, 8, 10, 9, 10, 11};
    return shuffle_bytes(load_halves(bytes, bytes + 12), (u16v)load_halves(order, order));
}

VECTOR u16v pick(const int16_t *source, uint32_t offset, uint32_t distance, u16v index)
{
    const int16_t *low = source + (offset >> 16), *high = source + ((offset + distance) >> 16);
    /* A byte's number with its top bit set gives 0. */
    u16v first_eight = index * 0x0202 + 0x7170;
    return shuffle_bytes(load_halves(low, high), first_eight) |
           shuffle_bytes(load_halves(low + 8, high + 8), first_eight ^ 0x8080);
}

VECTOR u16v look_up(const void *table, u16v index)
{
    __m256i even = _mm256_i32gather_epi32(table, (__m256i)((u32v)index & 0xFFFF), 2);
    __m256i odd = _mm256_i32gather_epi32(table, (__m256i)((u32v)index >> 16), 2);
    return (u16v)_mm256_blend_epi16(even, _mm256_slli_epi32(odd, 16), 0xAA);
}

VECTOR u16v fm_outputs(const fm_operators *operators, const fm_layer *layer, unsigned lane,
                       u16v phase)
{
    u16v index = load16(layer->waveform + lane) * FM_WAVE_LENGTH + phase % FM_WAVE_LENGTH;
    u16v shape = look_up(operators->tables.shape, index);
    return look_up(operators->tables.amplitude, shape + 2 * load16(layer->attenuation + lane));
}

#include "opl4/kernels/vector_kernels.h"

const opl4_kernels *opl4_kernels_avx2(void)
{
    return __builtin_cpu_supports("avx2") ? &vector_kernels : NULL;
}

#else

const opl4_kernels *opl4_kernels_avx2(void)
{
    return NULL;
}

#endif
