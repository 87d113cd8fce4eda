/* Choosing and making a tone's loop. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "roms-manifest/free/sample.h"

enum { SHORTEST_LOOP = 64, LONGEST_PARTIALS_LOOP = 2400, MOST_PARTIALS = 500 };

double sample_fundamental(const tone_facts *tone)
{
    return note_frequency(tone_root(tone) - (tone->flags & TONE_SUB_OCTAVE ? 12 : 0));
}

/* The shortest even length, within bounds, that whole cycles fill to half a cent; else the best. */
static size_t tuned_length(double period, size_t shortest, size_t longest)
{
    double best = 0, least_error = INFINITY;
    for (unsigned cycles = (unsigned)ceil((double)shortest / period); least_error > 0.0003;
         cycles++) {
        double length = 2 * round(cycles * period / 2),
               error = fabs(length / (cycles * period) - 1);
        if (length > (double)longest && best > 0)
            break;
        if (error < least_error) {
            least_error = error;
            best = length;
        }
    }
    return (size_t)best;
}

/* Bars and bells, in General MIDI's order. */
static bool has_free_partials(const tone_facts *tone)
{
    return (tone->instrument >= 8 && tone->instrument <= 14) || tone->instrument == 47;
}

static ending choose_ending(const tone_facts *tone)
{
    if (!(tone->flags & TONE_SUSTAINS))
        return DIES_AWAY;
    if (tone->flags & TONE_REPEATS)
        return REPEATS;
    return tone->kind != MELODIC || tone_is_ensemble(tone) ? BLENDED_LOOP : PARTIALS_LOOP;
}

void sample_plan(sample *made, const tone_facts *tone, size_t length)
{
    made->tone = tone;
    made->ending = choose_ending(tone);
    made->length = length;
    size_t loop_length = made->ending == DIES_AWAY ? SILENT_LOOP : length;
    if (made->ending == BLENDED_LOOP) {
        loop_length = (tone->kind == DRUM ? length * 2 / 5 : length * 2 / 3) / 2 * 2;
    } else if (made->ending == PARTIALS_LOOP) {
        size_t longest =
            length * 3 / 4 < LONGEST_PARTIALS_LOOP ? length * 3 / 4 : LONGEST_PARTIALS_LOOP;
        loop_length = tuned_length(1 / sample_fundamental(tone),
                                   has_free_partials(tone) ? longest / 2 : SHORTEST_LOOP, longest);
    }
    made->loop = length - loop_length;
}

/* An attack that is cut short has not reached the note's timbre yet. */
static size_t settled_at(const sample *made)
{
    size_t settled = (size_t)(made->tone->rate_hz / 12);
    return made->loop > settled ? made->loop : settled;
}

static double mean_amplitude(const float *samples, size_t window, double frequency)
{
    double power = 0;
    for (size_t frame = 0; frame < 3; frame++)
        power += pow(cabs(signal_partial(samples + frame * window / 3, window, frequency)), 2);
    return sqrt(power / 3);
}

/* The strongest frequency that fits the loop, within half a fundamental of a harmonic. */
static long strongest_bin(const float *samples, size_t loop_length, long harmonic_bin, long spacing)
{
    long best = harmonic_bin;
    double loudest = 0;
    for (long bin = harmonic_bin - (spacing - 1) / 2; bin <= harmonic_bin + spacing / 2; bin++) {
        double amplitude =
            cabs(signal_partial(samples, loop_length, (double)bin / (double)loop_length));
        if (amplitude > loudest) {
            loudest = amplitude;
            best = bin;
        }
    }
    return labs(best - harmonic_bin) * 50 <= harmonic_bin ? harmonic_bin : best;
}

/* One steady sine for each partial, with the phase that it has at `matched_at`. */
static void rebuild_cycle(const sample *made, size_t matched_at, float *cycle)
{
    size_t length = made->length - made->loop;
    long spacing = lround(sample_fundamental(made->tone) * (double)length);
    size_t window = 4 * length / (size_t)spacing;
    size_t phases_at = matched_at > window / 2 ? matched_at - window / 2 : 0;
    const float *settled = made->data + settled_at(made);
    memset(cycle, 0, length * sizeof *cycle);

    for (long harmonic = 1;
         harmonic <= MOST_PARTIALS && (double)(harmonic * spacing) < 0.45 * (double)length;
         harmonic++) {
        long bin = harmonic * spacing;
        if (has_free_partials(made->tone) && harmonic > 1)
            bin = strongest_bin(settled, length, bin, spacing);
        double frequency = (double)bin / (double)length;
        double amplitude =
            mean_amplitude(settled, has_free_partials(made->tone) ? 2 * window : window, frequency);
        double phase = carg(signal_partial(made->data + phases_at, window, frequency));
        for (size_t i = 0; i < length; i++)
            cycle[i] += (float)(amplitude * cos(phase + 2 * M_PI * frequency *
                                                            (double)(made->loop + i - phases_at)));
    }
}

/* How like itself a loop is, shifted by less than a period. */
static double strongest_echo(const float *cycle, size_t length, double period)
{
    double strongest = 0;
    for (size_t lag = (size_t)(period / 8) + 1; (double)lag < 0.7 * period; lag++) {
        double product = 0;
        for (size_t i = 0; i < length; i++)
            product += (double)cycle[i] * cycle[(i + lag) % length];
        strongest = fmax(strongest, product);
    }
    return strongest / ((double)length * pow(signal_rms(cycle, length), 2) + 1e-30);
}

/* A loop that one overtone dominates is heard at that pitch, so its fundamental is strengthened. */
static void secure_pitch(const sample *made, float *cycle)
{
    size_t length = made->length - made->loop;
    double frequency = round(sample_fundamental(made->tone) * (double)length) / (double)length;
    double complex fundamental = 0;
    for (size_t i = 0; i < length; i++)
        fundamental += cycle[i] * cexp(-2 * M_PI * I * frequency * (double)i);
    for (int round = 0; round < 4 && strongest_echo(cycle, length, 1 / frequency) > 0.85; round++) {
        double amplitude = 0.15 * signal_rms(cycle, length);
        for (size_t i = 0; i < length; i++)
            cycle[i] +=
                (float)(amplitude * cos(carg(fundamental) + 2 * M_PI * frequency * (double)i));
    }
}

/* Where the two differ in phase they partly cancel, which the gain makes up for. */
static void cross_fade(float *into, const float *from, const float *to, size_t count)
{
    double product = 0;
    for (size_t i = 0; i < count; i++)
        product += (double)from[i] * to[i];
    double likeness = fmax(
        0, product / ((double)count * signal_rms(from, count) * signal_rms(to, count) + 1e-30));
    for (size_t i = 0; i < count; i++) {
        double share = ease((double)(i + 1) / (double)count);
        double gain = 1 / sqrt(1 - 2 * share * (1 - share) * (1 - likeness));
        into[i] = (float)(gain * (from[i] + share * (to[i] - from[i])));
    }
}

static void make_partials_loop(sample *made)
{
    size_t length = made->length - made->loop, fade = made->loop * 2 / 3;
    if (fade > (size_t)made->tone->rate_hz / 8)
        fade = (size_t)made->tone->rate_hz / 8;
    float *cycle = made->source, *lead_in = cycle + length,
          *attack_end = made->data + made->loop - fade;
    rebuild_cycle(made, made->loop - fade / 2, cycle);
    if (made->tone->flags & TONE_CONFIRMED)
        secure_pitch(made, cycle);

    size_t measured = fade > length ? fade : length;
    float gain =
        (float)(signal_rms(attack_end + fade / 2, measured) / (signal_rms(cycle, length) + 1e-30));
    for (size_t i = 0; i < length; i++)
        made->data[made->loop + i] = cycle[i] *= gain;
    for (size_t i = fade, from = length; i > 0; from = from > 1 ? from - 1 : length)
        lead_in[--i] = cycle[from - 1];
    cross_fade(attack_end, attack_end, lead_in, fade);
}

/* Evens out the level from `first` on, over a window of `reach` either way. What comes before gets
 * the gain of that first sample. From the loop's start, the window goes round the loop. With a
 * `strength` under 1, the rest of the changes in decibels stays. */
static void flatten(sample *made, float *data, size_t first, size_t reach, float strength)
{
    enum { STEP = 16 };
    size_t length = made->length - made->loop;
    float *levels = made->source;
    for (size_t at = first; at < made->length + STEP; at += STEP) {
        double sum = 0, weights = 0;
        for (size_t i = first == made->loop || at >= reach ? 0 : reach - at; i < 2 * reach; i++) {
            size_t index = first == made->loop ? first + (at - first + length + i - reach) % length
                                               : at + i - reach;
            double weight = 1 - fabs((double)i - (double)reach) / (double)reach;
            sum += weight * data[index] * data[index];
            weights += weight;
        }
        levels[(at - first) / STEP] = (float)sqrt(sum / weights);
    }
    /* A gap, as between a bird's chirps, stays a gap. */
    float floor = (float)(signal_peak(levels, (made->length - first) / STEP) / 20 + 1e-9);
    for (size_t i = 0; i < made->length; i++) {
        size_t place = i > first ? i - first : 0;
        const float *pair = levels + place / STEP;
        data[i] /= powf(fmaxf(floor, pair[0] + (pair[1] - pair[0]) * (float)(place % STEP) / STEP),
                        strength);
    }
}

static void make_blended_loop(sample *made)
{
    size_t length = made->length - made->loop,
           fade = length / 2 < made->loop * 3 / 4 ? length / 2 : made->loop * 3 / 4;
    size_t reach = made->tone->kind == EFFECT ? length / 3 : length / 10;
    flatten(made, made->data, made->loop - fade, reach < 4096 ? reach : 4096, 1);
    float *end = made->data + made->length - fade;
    cross_fade(end, end, made->data + made->loop - fade, fade);
}

/* Any dip would come back with every turn, as a beat. An ensemble keeps half of its movement. */
void sample_even_loop(sample *made, float *data)
{
    const tone_facts *tone = made->tone;
    size_t close =
        (size_t)fmax(tone->rate_hz / 50, tone->kind == MELODIC ? 3 / sample_fundamental(tone) : 0);
    if (made->ending == BLENDED_LOOP && tone->kind != EFFECT &&
        close < (made->length - made->loop) / 2)
        for (int round = tone_is_ensemble(tone) ? 1 : 2; round > 0; round--)
            flatten(made, data, made->loop, close, tone_is_ensemble(tone) ? 0.5F : 1);
}

static void fade_out(sample *made, size_t end)
{
    size_t fade = end * 2 / 5;
    for (size_t i = end - fade; i < made->length; i++)
        made->data[i] *= (float)ease(((double)end - (double)i) / (double)fade);
}

/* A drum that is over before its loop gets a shorter sample. */
static void shorten_to_sound(sample *made)
{
    enum { BLOCK = 256, SHORTEST = 4 * BLOCK };
    double faint = signal_peak(made->data, made->length) / 200;
    size_t length = made->length;
    while (length > SHORTEST && signal_rms(made->data + length - BLOCK, BLOCK) < faint)
        length -= BLOCK;
    sample_plan(made, made->tone, length);
}

void sample_make_loop(sample *made)
{
    if (timbre_table[made->tone->number].source == SINE_PULSE)
        return;
    if (made->ending == BLENDED_LOOP && made->tone->kind == DRUM)
        shorten_to_sound(made);
    if (made->ending == PARTIALS_LOOP)
        make_partials_loop(made);
    else if (made->ending == BLENDED_LOOP)
        make_blended_loop(made);
    else
        fade_out(made, made->ending == REPEATS ? made->length : made->loop);

    signal_fade_in(made->data, made->length);
}
