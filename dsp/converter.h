/* Band-limited rate conversion in integers, so that every machine gives the same samples. It delays
 * by half of its taps. tools/make-tables.py designs the converters. */
#ifndef DSP_CONVERTER_H
#define DSP_CONVERTER_H

#include <stdint.h>

enum {
    CONVERTER_MOST_TAPS = 128,
    CONVERTER_MOST_FRAMES = 1160, /* in one call, of input and of output */
    CONVERTER_MORE_STEPS = 16,    /* a vector's worth */
};

/* For the output at time n / out, in periods: how many inputs are complete, and its row of taps. */
typedef struct converter_step {
    uint8_t input, row;
} converter_step;

typedef struct dsp_converter {
    unsigned in, out; /* a period's frames; `out` is at least CONVERTER_MORE_STEPS */
    unsigned taps;    /* 32, 64 or 128 */
    /* In a row the oldest input comes first, and the taps add up to 1 << bits. */
    unsigned bits;
    const int16_t *rows;
    const converter_step *steps; /* out + CONVERTER_MORE_STEPS */
} dsp_converter;

/* A stretch of a stream: how many frames came before it, and how many it has. */
typedef struct dsp_span {
    uint64_t before;
    unsigned count;
} dsp_span;

/* What a stream of `frames` frames in every `cycles` completes after `start` and up to `end`. */
static inline dsp_span dsp_span_between(uint64_t start, uint64_t end, unsigned frames,
                                        unsigned cycles)
{
    uint64_t before = start / cycles * frames + start % cycles * frames / cycles;
    uint64_t after = end / cycles * frames + end % cycles * frames / cycles;
    return (dsp_span){before, (unsigned)(after - before)};
}

typedef struct dsp_kernels dsp_kernels;

/* Converts one side, between spans of the same time. `input` starts with the `taps` frames before
 * its span. Up to KERNEL_SLACK outputs too many are written. */
void dsp_convert(const dsp_kernels *kernels, const dsp_converter *converter, const int32_t *input,
                 dsp_span from, int32_t *output, dsp_span to);

/* Puts the last `taps` frames at the start of `input`, for the next span. */
void dsp_keep_history(const dsp_converter *converter, int32_t *input, dsp_span from);

#endif
