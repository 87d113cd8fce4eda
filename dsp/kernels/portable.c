/* The kernels in plain C: the definition of what the other sets must give. Loops of a fixed length
 * are so that a compiler can vectorise them. */
#include "dsp/arithmetic.h"
#include "dsp/kernels/kernels.h"

#define KERNEL static

enum { CHUNK = 8 };

static uint32_t narrow(const int32_t *values, int16_t *halves, unsigned count)
{
    uint32_t magnitudes = 0;
    for (unsigned i = 0; i < count; i++) {
        halves[i] = (int16_t)values[i];
        magnitudes |= (uint32_t)(values[i] < 0 ? -values[i] : values[i]);
    }
    return magnitudes;
}

static ALWAYS_INLINE void filter_with_taps(dsp_converter converter, unsigned step,
                                           const int16_t *input, unsigned shift, int32_t *output,
                                           unsigned count, unsigned taps)
{
    ptrdiff_t start = -(ptrdiff_t)converter.steps[step].input;
    for (unsigned i = 0; i < count; i++) {
        const int16_t *window = input + (start + converter.steps[step].input);
        const int16_t *row = converter.rows + (size_t)converter.steps[step].row * taps;
        int32_t sum = 1 << shift >> 1;
        for (unsigned tap = 0; tap < taps; tap++)
            sum += window[tap] * row[tap];
        output[i] = sum >> shift;
        if (++step == converter.out) {
            step = 0;
            start += converter.in;
        }
    }
}

#include "dsp/kernels/filter.h"

static inline int16_t mixed(const mix_input *a, const mix_input *b, unsigned side, size_t i)
{
    int32_t sum = a->side[side][i] * a->factor[side] + b->side[side][i] * b->factor[side];
    return (int16_t)clamp(sum >> MIX_BITS, INT16_MIN, INT16_MAX);
}

static void mix(const mix_input *first, const mix_input *second, int16_t *frames, unsigned count)
{
    for (size_t i = 0; i < count; i += CHUNK) {
        for (size_t j = 0; j < CHUNK; j++) {
            frames[2 * (i + j)] = mixed(first, second, 0, i + j);
            frames[2 * (i + j) + 1] = mixed(first, second, 1, i + j);
        }
    }
}

const dsp_kernels *dsp_kernels_portable(void)
{
    static const dsp_kernels kernels = {narrow, filter, mix};
    return &kernels;
}
