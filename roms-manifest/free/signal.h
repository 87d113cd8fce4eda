/* Measuring and shaping mono sound. Full scale is 1, and frequencies are in cycles a sample. */
#ifndef ROMS_FREE_SIGNAL_H
#define ROMS_FREE_SIGNAL_H

#include <complex.h>
#include <stddef.h>

enum { FULL_RATE = 44100 };

double note_frequency(double midi_note);

/* Rises smoothly from 0 to 1 as `place` does. */
double ease(double place);

/* Softens the first few of `count` samples, so that the start does not click. */
void signal_fade_in(float *samples, size_t count);

double signal_rms(const float *samples, size_t count);
double signal_peak(const float *samples, size_t count);

/* The amplitude and phase of one frequency, through a Hann window. The phase is a cosine's, at the
 * first sample. */
double complex signal_partial(const float *samples, size_t count, double frequency);

/* The mean pitch of the first harmonics, weighted by their power. It must be within a few percent
 * of `guess`, and `count` must hold five periods. */
double signal_pitch(const float *samples, size_t count, double guess);

#endif
