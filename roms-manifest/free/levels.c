/* Bringing a tone's start and its loop to the YRW801's levels. */
#include <math.h>

#include "roms-manifest/free/sample.h"

/* A tone may be this much too quiet, if that saves its peaks from being rounded off. */
#define LEEWAY_DB 2.5

typedef struct gains {
    double start, loop;
} gains;

static bool has_own_loop_gain(const sample *made)
{
    return made->ending == PARTIALS_LOOP || made->ending == BLENDED_LOOP;
}

/* The gain glides evenly in decibels. It arrives a little before the loop, so that the loop's seam
 * is entered just as it is crossed. */
static void apply(const sample *made, gains gain, size_t count, float *to)
{
    double arrival = 0.9 * (double)made->loop, now = gain.start;
    double step = has_own_loop_gain(made) ? pow(gain.loop / gain.start, 1 / arrival) : 1;
    for (size_t i = 0; i < count; i++) {
        size_t at =
            i < made->length ? i : made->loop + (i - made->loop) % (made->length - made->loop);
        now = has_own_loop_gain(made) && (double)i >= arrival ? gain.loop : now * step;
        to[i] = (float)soft_limit(made->data[at] * now);
    }
}

/* Lowers a gain within the leeway for the peaks' sake. */
static double spare_peaks(double gain, double peak)
{
    return gain * fmax(from_decibels(-LEEWAY_DB),
                       fmin(1, (LIMIT_KNEE + LIMIT_CEILING) / 2 / (gain * peak)));
}

static double loop_gain(sample *made)
{
    const float *loop = made->data + made->loop;
    size_t length = made->length - made->loop;
    double wanted = from_decibels(made->tone->loop_db),
           plain = wanted / (signal_rms(loop, length) + 1e-30);
    double gain = spare_peaks(plain, signal_peak(loop, length));
    for (int round = 0; round < 4; round++) {
        for (size_t i = 0; i < length; i++)
            made->source[i] = (float)soft_limit(loop[i] * gain);
        double shortfall =
            wanted * from_decibels(-LEEWAY_DB) / (signal_rms(made->source, length) + 1e-30);
        gain = fmin(2 * plain, gain * fmax(1, shortfall));
    }
    return gain;
}

static double head_level(sample *made, gains gain)
{
    apply(made, gain, HEAD_SAMPLES, made->source);
    return signal_rms(made->source, HEAD_SAMPLES);
}

/* The gain at the start that gives the head this level, by halving a range. */
static double start_gain(sample *made, gains low, double high, double level)
{
    for (int round = 0; round < 10; round++) {
        gains middle = {sqrt(low.start * high), low.loop};
        if (head_level(made, middle) < level)
            low = middle;
        else
            high = middle.start;
    }
    return low.start;
}

void sample_set_levels(sample *made)
{
    size_t head = made->length < HEAD_SAMPLES ? made->length : HEAD_SAMPLES;
    double peak = signal_peak(made->data, head) + 1e-30,
           wanted = from_decibels(made->tone->head_db);
    /* Of a short tone's head most is loop, so its attack keeps its natural size beside that. */
    bool free_start = !has_own_loop_gain(made) || made->loop >= HEAD_SAMPLES / 2;
    gains gain = {.loop = has_own_loop_gain(made) ? loop_gain(made) : 0};
    gain.start = free_start ? 0.01 / peak : fmin(gain.loop, 1.2 / peak);

    double clean = fmax(gain.start, fmin(1 / peak, free_start ? INFINITY : gain.start));
    gain.start = start_gain(made, gain, clean, wanted);
    gain.start = start_gain(made, gain, 4 / peak, wanted * from_decibels(-LEEWAY_DB));
    apply(made, gain, made->length, made->data);
}
