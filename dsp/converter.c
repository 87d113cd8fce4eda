#include "dsp/converter.h"

#include <string.h>

#include "dsp/kernels/kernels.h"

void dsp_convert(const dsp_kernels *kernels, const dsp_converter *converter, const int32_t *input,
                 dsp_span from, int32_t *output, dsp_span to)
{
    _Alignas(64) int16_t halves[CONVERTER_MOST_TAPS + CONVERTER_MOST_FRAMES + FILTER_SLACK];
    unsigned input_count = converter->taps + from.count;
    uint32_t magnitudes = to.count ? kernels->narrow(input, halves, input_count) : 0;
    if (!magnitudes) {
        memset(output, 0, to.count * sizeof *output);
        return;
    }
    memset(halves + input_count, 0, FILTER_SLACK * sizeof *halves);

    uint64_t periods = (to.before + 1) / converter->out;
    unsigned step = (unsigned)((to.before + 1) % converter->out);
    const int16_t *window =
        halves + (periods * converter->in + converter->steps[step].input - from.before);
    kernels->filter(converter, step, window, converter->bits, output, to.count);
    if (magnitudes <= INT16_MAX)
        return;

    /* The kernel filters 16 bits. For the rare input that needs more, add what the rest gives. */
    int32_t filtered[CONVERTER_MOST_FRAMES + KERNEL_SLACK];
    for (unsigned i = 0; i < input_count; i++)
        halves[i] = (int16_t)((input[i] - halves[i]) / 0x10000);
    kernels->filter(converter, step, window, 0, filtered, to.count);
    for (unsigned i = 0; i < to.count; i++)
        output[i] += filtered[i] * (0x10000 >> converter->bits);
}

void dsp_keep_history(const dsp_converter *converter, int32_t *input, dsp_span from)
{
    memmove(input, input + from.count, converter->taps * sizeof *input);
}
