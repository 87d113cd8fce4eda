/* The kernels, written once for vectors of any width, over the operations of vector/types.h. */
#ifndef DSP_VECTOR_KERNELS_H
#define DSP_VECTOR_KERNELS_H

KERNEL uint32_t narrow(const int32_t *values, int16_t *halves, unsigned count)
{
    s32v seen = {0};
    unsigned whole = count - count % LANES;
    for (size_t i = 0; i < whole; i += LANES) {
        s32v first = load32(values + i), second = load32(values + i + WIDE_LANES);
        store16(halves + i, low_halves(first, second));
        seen |= absolute32(first) | absolute32(second);
    }
    uint32_t magnitudes =
        dsp_kernels_portable()->narrow(values + whole, halves + whole, count - whole);
    for (unsigned lane = 0; lane < WIDE_LANES; lane++)
        magnitudes |= (uint32_t)seen[lane];
    return magnitudes;
}

VECTOR s32v filter_products(const int16_t *window, const int16_t *row, unsigned taps)
{
    s32v sums = {0};
    UNROLLED
    for (unsigned tap = 0; tap < taps; tap += LANES)
        sums += multiply_pairs(load16(window + tap), load16(row + tap));
    return sums;
}

VECTOR void filter_with_taps(dsp_converter converter, unsigned step, const int16_t *input,
                             unsigned shift, int32_t *output, unsigned count, unsigned taps)
{
    const converter_step *steps = converter.steps + step;
    ptrdiff_t start = -(ptrdiff_t)steps->input;
    for (size_t i = 0; i < count; i += WIDE_LANES) {
        s32v sums[WIDE_LANES];
        UNROLLED
        for (unsigned lane = 0; lane < WIDE_LANES; lane++)
            sums[lane] = filter_products(input + (start + steps[lane].input),
                                         converter.rows + (size_t)steps[lane].row * taps, taps);
        steps += WIDE_LANES;
        if (steps >= converter.steps + converter.out) {
            steps -= converter.out;
            start += converter.in;
        }
        UNROLLED
        for (unsigned parts = WIDE_LANES / 2; parts; parts /= 2) {
            UNROLLED
            for (unsigned part = 0; part < parts; part++)
                sums[part] = add_pairs(sums[2 * part], sums[2 * part + 1]);
        }
        store32(output + i, (sums[0] + (1 << shift >> 1)) >> shift);
    }
}

#include "dsp/kernels/filter.h"

KERNEL void mix(const mix_input *first, const mix_input *second, int16_t *frames, unsigned count)
{
    mix_input a = *first, b = *second;
    for (size_t i = 0; i < count; i += WIDE_LANES) {
        s32v left = load32(a.side[0] + i) * a.factor[0] + load32(b.side[0] + i) * b.factor[0];
        s32v right = load32(a.side[1] + i) * a.factor[1] + load32(b.side[1] + i) * b.factor[1];
        store16(frames + 2 * i, limited_frames(left >> MIX_BITS, right >> MIX_BITS));
    }
}

static const dsp_kernels vector_kernels = {narrow, filter, mix};

#endif
