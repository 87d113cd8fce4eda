/* Measuring a stereo WAV that openMSX recorded. Times are in seconds, and full scale is 1. */
#ifndef TESTS_OPENMSX_RECORDING_H
#define TESTS_OPENMSX_RECORDING_H

#include <stddef.h>

enum { LEFT, RIGHT };

typedef struct recording {
    double *frames; /* the caller frees them */
    size_t count;
    int rate;
} recording;

recording recording_read(const char *path);

/* The RMS level of a side, in dB. */
double recording_level(const recording *sound, int side);

/* The RMS level of a side's steady tone of `hertz`, in dB. */
double recording_tone_level(const recording *sound, int side, double hertz);

/* How many cents the strongest tone within a semitone of `hertz` is above that. */
double recording_detune(const recording *sound, double from, double to, double hertz);

/* The most that a sample of the left side departs from continuing a sine of `hertz`. */
double recording_roughness(const recording *sound, double from, double hertz);

#endif
