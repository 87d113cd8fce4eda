#include "tests/hosts/openmsx/recording.h"

#include <check.h>
#include <complex.h>
#include <math.h>
#include <sndfile.h>
#include <stdlib.h>

enum { BOTH = RIGHT + 1 };

recording recording_read(const char *path)
{
    SF_INFO info = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    ck_assert_msg(file != NULL, "%s: %s", path, sf_strerror(NULL));
    ck_assert_int_eq(info.channels, 2);
    ck_assert_int_gt(info.frames, 0);
    double *frames = calloc((size_t)info.frames, 2 * sizeof *frames);
    ck_assert_int_eq(sf_readf_double(file, frames, info.frames), info.frames);
    sf_close(file);
    return (recording){frames, (size_t)info.frames, info.samplerate};
}

double recording_level(const recording *sound, int side)
{
    double power = 1e-12;
    for (size_t i = 0; i < sound->count; i++)
        power += pow(sound->frames[2 * i + side], 2);
    return 10 * log10(power / (double)sound->count);
}

/* One bin of a Fourier transform of a side or of both, under a parabolic window. */
static double strength(const recording *sound, int side, size_t first, size_t count, double hertz)
{
    double complex sum = 0, phase = 1, turn = cexp(2 * M_PI * I * hertz / sound->rate);
    for (size_t i = 0; i < count; i++, phase *= turn) {
        const double *frame = &sound->frames[2 * (first + i)];
        double sample = side == BOTH ? frame[LEFT] + frame[RIGHT] : frame[side];
        sum += sample * (double)(i * (count - i)) * phase;
    }
    return cabs(sum);
}

double recording_tone_level(const recording *sound, int side, double hertz)
{
    double window = pow((double)sound->count, 3) / 6;
    return 20 * log10(1e-9 + M_SQRT2 * strength(sound, side, 0, sound->count, hertz) / window);
}

double recording_detune(const recording *sound, double from, double to, double hertz)
{
    size_t first = (size_t)(from * sound->rate), count = (size_t)((to - from) * sound->rate);
    ck_assert_uint_le(first + count, sound->count);
    double best = 0, best_cents = INFINITY;
    for (int cents = -100; cents <= 100; cents += 2) {
        double found = strength(sound, BOTH, first, count, hertz * exp2(cents / 1200.0));
        if (found > best) {
            best = found;
            best_cents = cents;
        }
    }
    return best_cents;
}

double recording_roughness(const recording *sound, double from, double hertz)
{
    double worst = 0, factor = 2 * cos(2 * M_PI * hertz / sound->rate);
    for (size_t i = (size_t)(from * sound->rate) + 2; i < sound->count; i++) {
        const double *sample = &sound->frames[2 * i];
        worst = fmax(worst, fabs(sample[0] - factor * sample[-2] + sample[-4]));
    }
    return worst;
}
