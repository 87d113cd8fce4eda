/* The figures of timbres.h, for any sample. It is played at its usual rate for 1.6 s, round its
 * loop and with no envelope. Levels are in dBFS without DC, so a full sine is -3.
 *
 * levels  the RMS between the times of level_edges_ms
 * bands   the power in triangles over log frequency, centred at 50 * 2^(2k/3) Hz, in three spans
 *         of time that cross over at 25-55 ms and 150-250 ms, and end at 1200-1600 ms */
#ifndef ROMS_FREE_MEASURE_H
#define ROMS_FREE_MEASURE_H

#include <kiss_fftr.h>

#include "roms-manifest/free/timbres.h"

enum { FLOOR_DB = -70, FFT_BITS = 17, LONGEST_FFT = 1 << FFT_BITS };

extern const double level_edges_ms[LEVEL_WINDOWS + 1];

typedef struct looped_sample {
    const float *data;
    size_t length, loop;
    double rate_hz;
} looped_sample;

typedef struct timbre {
    double levels[LEVEL_WINDOWS], bands[SPANS][BANDS];
} timbre;

/* Room for the work. */
typedef struct analyser {
    kiss_fftr_cfg forward[FFT_BITS + 1], inverse[FFT_BITS + 1]; /* by the size's bits */
    float samples[LONGEST_FFT];
    kiss_fft_cpx bins[LONGEST_FFT / 2 + 1];
    float octaves[LONGEST_FFT / 2 + 1]; /* log2 of each bin's number */
} analyser;

/* NULL for lack of memory. */
analyser *analyser_create(void);
void analyser_free(analyser *room);

/* The bits of the least size that holds `count` samples. */
unsigned fft_bits(size_t count);

/* Writes the first `count` samples that are heard. */
void sample_play(looped_sample sound, float *to, size_t count);

/* Where a bin lies among the bands' centres, from 0 to just under BANDS - 1. */
double band_place(const analyser *room, size_t bin, double bin_octaves);
/* The `bin_octaves` for an FFT of this size. */
double octaves_of_bin_1(double rate_hz, size_t size);

/* How much of a span is heard at a time, from 0 to 1. */
double span_share(size_t span, double ms);

void measure_levels(analyser *room, looped_sample sound, timbre *into);
void measure_bands(analyser *room, looped_sample sound, timbre *into);

/* The mean difference in decibels, over the figures within 35 dB (bands) or 30 dB (levels) of the
 * highest that is wanted. */
double bands_error(const tone_timbre *wanted, const timbre *got);
double levels_error(const tone_timbre *wanted, const timbre *got);

#endif
