/* A low-pass filter between any two rates. It is designed and run in integers, so that every
 * machine gives the same samples. */
#ifndef PLUGIN_MIXER_FILTER_H
#define PLUGIN_MIXER_FILTER_H

#include <stddef.h>
#include <stdint.h>

enum {
    MIXER_PHASE_BITS = 7,
    MIXER_PHASES = 1 << MIXER_PHASE_BITS,
    MIXER_ROWS = MIXER_PHASES + 1, /* the last is a whole input frame after the first */
    MIXER_TAP_BITS = 15,           /* a row adds up to 1 << this */
};

/* How many input frames make one output frame. It is 1 for equal rates, which need no filter. */
size_t mixer_filter_taps(uint32_t in_rate, uint32_t out_rate);

/* Fills MIXER_ROWS rows of that many taps, and as many with what their rounding lost. The rates
 * differ. */
void mixer_filter_design(uint32_t in_rate, uint32_t out_rate, int16_t *rows);

/* The signal at `fraction` / 2^32 of the way between the two inputs in the middle. */
int16_t mixer_filter_sample(const int16_t *rows, size_t taps, const int16_t *inputs,
                            uint32_t fraction);

#endif
