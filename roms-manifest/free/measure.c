#include "roms-manifest/free/measure.h"

#include <math.h>

#include "roms-manifest/free/signal.h"

enum { FEWEST_BITS = 12, LOWEST_CENTRE_HZ = 50 };

const double level_edges_ms[LEVEL_WINDOWS + 1] = {0, 20, 50, 100, 200, 400, 800, 1600};

/* A span rises between the two times of its row, and falls between those of the next. */
static const double crossovers_ms[SPANS + 1][2] = {{-2, -1}, {25, 55}, {150, 250}, {1200, 1600}};

analyser *analyser_create(void)
{
    analyser *room = calloc(1, sizeof *room);
    for (unsigned bits = FEWEST_BITS; room && bits <= FFT_BITS; bits++) {
        room->forward[bits] = kiss_fftr_alloc(1 << bits, 0, NULL, NULL);
        room->inverse[bits] = kiss_fftr_alloc(1 << bits, 1, NULL, NULL);
        if (!room->forward[bits] || !room->inverse[bits]) {
            analyser_free(room);
            return NULL;
        }
    }
    for (size_t bin = 0; room && bin <= LONGEST_FFT / 2; bin++)
        room->octaves[bin] = log2f((float)bin + 1e-9F);
    return room;
}

void analyser_free(analyser *room)
{
    for (unsigned bits = 0; room && bits <= FFT_BITS; bits++) {
        kiss_fftr_free(room->forward[bits]);
        kiss_fftr_free(room->inverse[bits]);
    }
    free(room);
}

unsigned fft_bits(size_t count)
{
    unsigned bits = FEWEST_BITS;
    while (bits < FFT_BITS && (size_t)1 << bits < count)
        bits++;
    return bits;
}

void sample_play(looped_sample sound, float *to, size_t count)
{
    for (size_t i = 0, at = 0; i < count; i++, at = at + 1 < sound.length ? at + 1 : sound.loop)
        to[i] = sound.data[at];
}

double octaves_of_bin_1(double rate_hz, size_t size)
{
    return log2(rate_hz / (double)size / LOWEST_CENTRE_HZ);
}

double band_place(const analyser *room, size_t bin, double bin_octaves)
{
    double place = 1.5 * (room->octaves[bin] + bin_octaves), last = BANDS - 1 - 1e-9;
    return place < 0 ? 0 : place > last ? last : place;
}

static double crossed(size_t row, double ms)
{
    return ease((ms - crossovers_ms[row][0]) / (crossovers_ms[row][1] - crossovers_ms[row][0]));
}

double span_share(size_t span, double ms)
{
    return crossed(span, ms) - crossed(span + 1, ms);
}

static double power_in_decibels(double power)
{
    return fmax(FLOOR_DB, 10 * log10(power + 1e-12));
}

static size_t samples_in(looped_sample sound, double ms)
{
    return ms > 0 ? (size_t)(ms * sound.rate_hz / 1000) : 0;
}

void measure_levels(analyser *room, looped_sample sound, timbre *into)
{
    sample_play(sound, room->samples, samples_in(sound, level_edges_ms[LEVEL_WINDOWS]));
    for (size_t window = 0; window < LEVEL_WINDOWS; window++) {
        size_t first = samples_in(sound, level_edges_ms[window]);
        size_t count = samples_in(sound, level_edges_ms[window + 1]) - first;
        double mean = 0, rms = signal_rms(room->samples + first, count);
        for (size_t i = 0; i < count; i++)
            mean += room->samples[first + i];
        mean /= (double)count;
        into->levels[window] = power_in_decibels(fmax(0, rms * rms - mean * mean));
    }
}

/* Leaves the span at the start of the room, under its window. Returns that window's power. */
static double cut_span(analyser *room, looped_sample sound, size_t span, size_t first, size_t count)
{
    float *samples = room->samples, *window = (float *)room->bins;
    sample_play(sound, samples, first + count);
    double sum = 0, weight = 0, power = 0;
    for (size_t i = 0; i < count; i++) {
        window[i] = (float)span_share(span, (double)(first + i) * 1000 / sound.rate_hz);
        sum += window[i] * samples[first + i];
        weight += window[i];
        power += window[i] * window[i];
    }
    for (size_t i = 0; i < count; i++)
        samples[i] = (float)(samples[first + i] - sum / weight) * window[i];
    return power;
}

void measure_bands(analyser *room, looped_sample sound, timbre *into)
{
    for (size_t span = 0; span < SPANS; span++) {
        size_t first = samples_in(sound, crossovers_ms[span][0]);
        size_t count = samples_in(sound, crossovers_ms[span + 1][1]) - first;
        size_t size = (size_t)1 << fft_bits(count);
        double scale = 2 / ((double)size * cut_span(room, sound, span, first, count));
        memset(room->samples + count, 0, (size - count) * sizeof *room->samples);
        kiss_fftr(room->forward[fft_bits(count)], room->samples, room->bins);

        double powers[BANDS] = {0}, bin_octaves = octaves_of_bin_1(sound.rate_hz, size);
        for (size_t bin = 0; bin <= size / 2; bin++) {
            kiss_fft_cpx value = room->bins[bin];
            double place = band_place(room, bin, bin_octaves),
                   power = value.r * value.r + value.i * value.i;
            size_t band = (size_t)place;
            powers[band] += power * (1 - (place - (double)band));
            powers[band + 1] += power * (place - (double)band);
        }
        for (size_t band = 0; band < BANDS; band++)
            into->bands[span][band] = power_in_decibels(powers[band] * scale);
    }
}

static double mean_error(const int16_t *wanted, const double *got, size_t count, double depth)
{
    double floor = FLOOR_DB, sum = 0, counted = 0;
    for (size_t i = 0; i < count; i++)
        floor = fmax(floor, wanted[i] - depth);
    for (size_t i = 0; i < count; i++) {
        sum += fabs(fmax(wanted[i], floor) - fmax(got[i], floor));
        counted += fmax(wanted[i], got[i]) > floor;
    }
    return sum / fmax(1, counted);
}

double bands_error(const tone_timbre *wanted, const timbre *got)
{
    int16_t all_wanted[SPANS * BANDS];
    double all_got[SPANS * BANDS];
    memcpy(all_wanted, wanted->bands, sizeof all_wanted);
    memcpy(all_got, got->bands, sizeof all_got);
    return mean_error(all_wanted, all_got, sizeof all_got / sizeof *all_got, 35);
}

double levels_error(const tone_timbre *wanted, const timbre *got)
{
    return mean_error(wanted->levels, got->levels, LEVEL_WINDOWS, 30);
}
