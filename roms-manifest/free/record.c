/* Recording a tone's stand-in, in tune. */
#include <math.h>
#include <soxr.h>
#include <string.h>

#include "roms-manifest/free/sample.h"
#include "util/error.h"

enum {
    ONSET_SEARCH = FULL_RATE / 2,
    SLOW_ONSET_SEARCH = 4 * FULL_RATE,
    ONSET_STEP = 32,
    RUN_ON = 8192
};

#define INAUDIBLE 1e-6

/* Noises that swell slowly are taken in full flow, since the default envelope does the swelling. */
static bool is_steady_noise(const sample *made)
{
    return made->tone->kind == EFFECT && made->tone->flags & TONE_SUSTAINS;
}

/* A short sample has no room for a slow attack, so it starts further in. */
static size_t find_onset(const sample *made, double rate_ratio, size_t search)
{
    bool is_short =
        made->ending == PARTIALS_LOOP && (double)made->loop * rate_ratio < FULL_RATE / 4.0;
    double share = is_steady_noise(made)          ? 0.6
                   : is_short                     ? 0.25
                   : made->ending == BLENDED_LOOP ? 0.1
                                                  : 0.02;
    double threshold = share * signal_peak(made->source, search);
    size_t at = 0;
    while (at < search && fabsf(made->source[at]) < threshold)
        at++;
    return at > ONSET_STEP ? at - ONSET_STEP : 0;
}

/* The share of the power near `frequency`'s first multiples that lies in the odd ones. */
static double odd_share(const float *samples, double frequency)
{
    size_t window = (size_t)(6 / frequency);
    double power[2] = {1e-30, 0};
    for (int harmonic = 1; harmonic <= 12 && harmonic * frequency < 0.45; harmonic++)
        for (size_t frame = 0; frame < 4; frame++)
            power[harmonic % 2] += pow(
                cabs(signal_partial(samples + frame * window / 2, window, harmonic * frequency)),
                2);
    return power[1] / (power[0] + power[1]);
}

/* Semitones by which the key must move, for an instrument that sounds in another octave. */
static int octave_correction(const sample *made, double frequency)
{
    const float *steady = made->source + FULL_RATE / 8;
    if (made->tone->flags & TONE_SUB_OCTAVE || !(made->tone->flags & TONE_CONFIRMED))
        return 0;
    return odd_share(steady, frequency / 2) > 0.15 ? 12
           : odd_share(steady, frequency) < 0.02   ? -12
                                                   : 0;
}

/* A sine, or with more harmonics a square wave. */
static void synthesise(float *samples, size_t count, double frequency, int highest_harmonic)
{
    memset(samples, 0, count * sizeof *samples);
    for (int harmonic = 1; harmonic <= highest_harmonic; harmonic += 2) {
        double complex turn = cexp(2 * M_PI * I * frequency * harmonic), phase = 1.0 / harmonic;
        for (size_t i = 0; i < count; i++, phase *= turn)
            samples[i] += (float)cimag(phase);
    }
}

static void synthesise_pulses(sample *made)
{
    enum { CYCLES = 13 };
    for (size_t i = 0; i < made->length; i++) {
        double place = (double)i / (double)made->tone->samples;
        made->data[i] = (float)(sin(2 * M_PI * CYCLES * place) * pow(sin(M_PI * place), 2));
    }
}

/* The plain General MIDI choice, for a SoundFont that lacks FluidR3's banks and kits. */
static tone_timbre plain_source(const tone_facts *tone)
{
    return (tone_timbre){.source = tone->flags & TONE_ON_KIT ? KIT_KEY : PRESET,
                         .number = (uint8_t)tone->instrument};
}

static bool play(sample *made, soundfont *font, const tone_timbre *from, int key, size_t count)
{
    if (from->source == SINE_WAVE || from->source == SQUARE_WAVE) {
        double frequency = note_frequency(key);
        synthesise(made->source, count, frequency,
                   from->source == SINE_WAVE ? 1 : (int)(0.45 / frequency));
        return true;
    }
    return (from->source == KIT_KEY
                ? soundfont_play(font, KIT_BANK, from->bank, from->number, made->source, count)
                : soundfont_play(font, from->bank, from->number, key, made->source, count)) &&
           signal_peak(made->source, count) > INAUDIBLE;
}

/* Of the part that becomes the loop. */
static double source_pitch(const sample *made, const float *start, double rate_ratio, double guess)
{
    size_t blend = made->ending == BLENDED_LOOP ? (made->length - made->loop) / 4 : 0;
    size_t first = (size_t)((double)(made->loop - blend) * rate_ratio);
    size_t count = (size_t)((double)(made->length - made->loop) * rate_ratio);
    if (made->ending == PARTIALS_LOOP)
        first = first > (size_t)(8 / guess) ? first - (size_t)(8 / guess) : 0;
    count = count > (size_t)(16 / guess) ? count : (size_t)(16 / guess);
    if (made->ending == DIES_AWAY || made->ending == REPEATS) {
        first = 0;
        count = (size_t)((double)made->length * rate_ratio);
    }
    double pitch = signal_pitch(start + first, count, signal_pitch(start + first, count, guess));
    return fabs(log2(pitch / guess)) < 0.08 ? pitch : guess;
}

bool sample_record(sample *made, soundfont *font, msx_error *error)
{
    const tone_facts *tone = made->tone;
    tone_timbre from = timbre_table[tone->number];
    if (from.source == SINE_PULSE) {
        synthesise_pulses(made);
        return true;
    }
    double rate_ratio = FULL_RATE / tone->rate_hz,
           frequency = note_frequency(tone_root(tone)) / rate_ratio;
    size_t wanted = made->length + RUN_ON,
           search = is_steady_noise(made) ? SLOW_ONSET_SEARCH : ONSET_SEARCH;
    size_t count = (size_t)(1.1 * (double)wanted * rate_ratio * exp2(fmax(0, from.shift) / 12)) +
                   search + FULL_RATE / 2;

    bool heard = play(made, font, &from, tone->key, count);
    if (!heard) {
        from = plain_source(tone);
        heard = play(made, font, &from, tone->key, count);
    }
    rate_ratio *= exp2(from.shift / 12.0);
    int correction = heard && tone->kind == MELODIC ? octave_correction(made, frequency) : 0;
    if (correction && !play(made, font, &from, tone->key + correction, count))
        play(made, font, &from, tone->key, count);
    if (!heard && tone->flags & TONE_ON_KIT)
        return error_set(error, "key %d of the drum kit", tone->instrument);
    if (!heard)
        return error_set(error, "program %d (counted from 0) at key %d", tone->instrument,
                         tone->key);

    size_t onset = find_onset(made, rate_ratio, search);
    if (tone->kind == MELODIC && (tone->flags & TONE_CONFIRMED || made->ending == PARTIALS_LOOP))
        rate_ratio = note_frequency(tone_root(tone)) /
                     source_pitch(made, made->source + onset, rate_ratio, frequency);

    soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    memset(made->data, 0, sizeof made->data);
    soxr_oneshot(rate_ratio, 1, 1, made->source + onset, count - onset, NULL, made->data, wanted,
                 NULL, NULL, &quality, NULL);

    /* Takes out any offset, with a corner of some 5 Hz. */
    double offset = 0;
    for (size_t i = 0; i < wanted; i++) {
        offset += (made->data[i] - offset) * 30 / tone->rate_hz;
        made->data[i] -= (float)offset;
    }
    return true;
}
