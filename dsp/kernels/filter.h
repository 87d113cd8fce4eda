/* Makes a set's filter from its filter_with_taps, with a copy for each length so that it unrolls.
 */
#ifndef DSP_KERNELS_FILTER_H
#define DSP_KERNELS_FILTER_H

KERNEL void filter(const dsp_converter *converter, unsigned step, const int16_t *input,
                   unsigned shift, int32_t *output, unsigned count)
{
    if (converter->taps == 32)
        filter_with_taps(*converter, step, input, shift, output, count, 32);
    else if (converter->taps == 64)
        filter_with_taps(*converter, step, input, shift, output, count, 64);
    else
        filter_with_taps(*converter, step, input, shift, output, count, CONVERTER_MOST_TAPS);
}

#endif
