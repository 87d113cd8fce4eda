#include "roms-manifest/free/signal.h"

#include <math.h>

double note_frequency(double midi_note)
{
    return 440 * exp2((midi_note - 69) / 12) / FULL_RATE;
}

double ease(double place)
{
    return place <= 0 ? 0 : place >= 1 ? 1 : 0.5 - 0.5 * cos(M_PI * place);
}

void signal_fade_in(float *samples, size_t count)
{
    enum { FADE_IN = 8 };
    for (size_t i = 0; i < FADE_IN && i < count; i++)
        samples[i] *= (float)ease((double)i / FADE_IN);
}

double signal_rms(const float *samples, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (double)samples[i] * samples[i];
    return count ? sqrt(sum / (double)count) : 0;
}

double signal_peak(const float *samples, size_t count)
{
    float peak = 0;
    for (size_t i = 0; i < count; i++)
        peak = fabsf(samples[i]) > peak ? fabsf(samples[i]) : peak;
    return peak;
}

/* Goertzel's recurrence, with the window from a second one. */
double complex signal_partial(const float *samples, size_t count, double frequency)
{
    double angle = 2 * M_PI * frequency, turn = 2 * cos(angle), newer = 0, older = 0;
    double window_turn = 2 * cos(2 * M_PI / (double)count), window = 1,
           last_window = window_turn / 2;
    for (size_t i = 0; i < count; i++) {
        double next = samples[i] * (1 - window) + turn * newer - older;
        double next_window = window_turn * window - last_window;
        older = newer;
        newer = next;
        last_window = window;
        window = next_window;
    }
    return (newer - older * cexp(-I * angle)) * cexp(-I * angle * (double)(count - 1)) * 2 /
           (double)count;
}

double signal_pitch(const float *samples, size_t count, double guess)
{
    size_t hop = (size_t)lround(1 / guess), window = (size_t)lround(4 / guess);
    double offsets = 0, weights = 1e-30;
    for (int harmonic = 1; harmonic <= 8 && harmonic * guess < 0.45; harmonic++) {
        double frequency = harmonic * guess;
        double complex turns = 0, last = 0;
        for (size_t at = 0; at + window <= count; at += hop) {
            double complex now = signal_partial(samples + at, window, frequency);
            turns += now * conj(last);
            last = now;
        }
        double extra = carg(turns * cexp(-2 * M_PI * I * frequency * (double)hop));
        offsets += cabs(turns) * extra / (2 * M_PI * (double)hop * harmonic);
        weights += cabs(turns);
    }
    return guess + offsets / weights;
}
