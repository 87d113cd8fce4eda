/* Shapes a finished sample towards the YRW801's figures, with an equaliser for each span of time
 * and a gain curve. Each round corrects them by what is still wrong, and starts again from the
 * unfitted sample, so that no round filters another's distortion. */
#include <math.h>

#include "roms-manifest/free/measure.h"
#include "roms-manifest/free/sample.h"
#include "util/error.h"

enum {
    ROUNDS = 6,
    GAIN_ROUNDS = 5,
    SETTLING = 6000, /* samples, by which a filter has forgotten what came before */
    SEAM = 128,
    FADE_OUT = 64,
    BAND_DEPTH_DB = 45,
    MOST_CUT_DB = 30,
    MOST_BOOST_DB = 30,
    MOST_NOISE_BOOST_DB = 18, /* more would bring up a drum's hiss */
    MOST_GAIN_DROP_DB = 50,
    MOST_GAIN_RISE_DB = 24,
};

#define HIGHEST_PEAK 1.4 /* before the soft limiter */
#define LIMIT_KNEE 0.8
#define LIMIT_CEILING 0.999

struct fitter {
    analyser *room;
    const sample *made;
    const tone_timbre *wanted;
    double equalisers[SPANS][BANDS]; /* in dB */
    timbre got;
    size_t size; /* of the filters' FFT */
    kiss_fft_cpx spectrum[LONGEST_FFT / 2 + 1];
    float filtered[SAMPLE_ROOM], shaped[SAMPLE_ROOM], best[SAMPLE_ROOM];
};

fitter *fitter_create(msx_error *error)
{
    fitter *self = allocate_zeroed(sizeof *self, error);
    if (!self || (self->room = analyser_create()) != NULL)
        return self;
    free(self);
    error_set(error, "out of memory");
    return NULL;
}

void fitter_free(fitter *self)
{
    if (self)
        analyser_free(self->room);
    free(self);
}

static looped_sample sound_of(const fitter *self, const float *data)
{
    return (looped_sample){data, self->made->length, self->made->loop, self->made->tone->rate_hz};
}

static double ms_at(const sample *made, size_t index)
{
    return (double)index * 1000 / made->tone->rate_hz;
}

static double within(double value, double least, double most)
{
    return fmin(fmax(value, least), most);
}

/* A loop can have only one equaliser and one gain, so a tone glides to its last ones before it. */
static double loop_share(const sample *made, size_t index)
{
    if (made->ending == DIES_AWAY)
        return 0;
    return index >= made->loop ? 1 : ease(((double)index / (double)made->loop - 0.4) / 0.5);
}

/* --- The equalisers */

static double span_weight(const sample *made, size_t span, size_t index)
{
    double ms = ms_at(made, index), looping = loop_share(made, index);
    if (span < SPANS - 1)
        return span_share(span, ms) * (1 - looping);
    return 1 - (span_share(0, ms) + span_share(1, ms)) * (1 - looping);
}

/* How much of what is heard in a span has passed each equaliser. They add up to 1. */
static void find_influence(const fitter *self, size_t span, double influence[SPANS])
{
    enum { STEP_MS = 2 };
    const sample *made = self->made;
    double total = 0;
    for (size_t ms = STEP_MS / 2; (double)ms < level_edges_ms[LEVEL_WINDOWS]; ms += STEP_MS) {
        size_t index = (size_t)((double)ms * made->tone->rate_hz / 1000);
        double heard = pow(span_share(span, (double)ms), 2);
        for (size_t other = 0; other < SPANS; other++)
            influence[other] += heard * span_weight(made, other, index);
        total += heard;
    }
    for (size_t other = 0; other < SPANS; other++)
        influence[other] /= total;
}

/* What each band lacks, with both sides taken against their own sums. False for a silent span. */
static bool find_lack(const fitter *self, size_t span, double lack[BANDS])
{
    double wanted_sum = 0, got_sum = 0;
    for (size_t band = 0; band < BANDS; band++) {
        wanted_sum += pow(10, self->wanted->bands[span][band] / 10.0);
        got_sum += pow(10, self->got.bands[span][band] / 10);
    }
    wanted_sum = 10 * log10(wanted_sum);
    got_sum = 10 * log10(got_sum);
    double depth = fmin(BAND_DEPTH_DB, fmin(wanted_sum, got_sum) - FLOOR_DB);
    for (size_t band = 0; band < BANDS; band++)
        lack[band] = fmax(self->wanted->bands[span][band] - wanted_sum, -depth) -
                     fmax(self->got.bands[span][band] - got_sum, -depth);
    return depth > 15;
}

/* An equaliser is corrected by the spans in which it is heard. One that is hardly heard before the
 * loop follows the loop's, so that it cannot run away; that of a silent span, the one before. */
static void correct_equalisers(fitter *self)
{
    double lacks[SPANS][BANDS], influence[SPANS][SPANS] = {{0}};
    for (size_t span = 0; span < SPANS; span++)
        if (find_lack(self, span, lacks[span]))
            find_influence(self, span, influence[span]);
    double most = self->made->tone->kind == MELODIC ? MOST_BOOST_DB : MOST_NOISE_BOOST_DB;
    for (size_t own = 0; own < SPANS; own++) {
        double *levels = self->equalisers[own];
        if (own > 0 && influence[own][own] + influence[own][SPANS - 1] == 0) {
            memcpy(levels, self->equalisers[own - 1], sizeof *self->equalisers);
            continue;
        }
        size_t leader = influence[own][own] < 0.2 ? SPANS - 1 : own;
        for (size_t band = 0; band < BANDS; band++) {
            double change = 0, total = 1e-9;
            for (size_t span = 0; span < SPANS; span++) {
                double weight = pow(influence[span][leader], 2);
                change += lacks[span][band] * weight;
                total += weight;
            }
            levels[band] = within(levels[band] + change / total, -MOST_CUT_DB, most);
        }
    }
}

/* The spectrum is of the sample with its loop played on, until a whole turn of that is far from
 * both the attack and the end. Filtering that turn is as filtering in a circle. */
static size_t settled_loop(const sample *made)
{
    size_t turn = made->length - made->loop;
    return made->loop + (SETTLING + turn - 1) / turn * turn;
}

static void take_spectrum(fitter *self)
{
    const sample *made = self->made;
    size_t count = settled_loop(made) + made->length - made->loop + SETTLING;
    self->size = (size_t)1 << fft_bits(count + SETTLING);
    memset(self->room->samples, 0, self->size * sizeof *self->room->samples);
    sample_play(sound_of(self, made->data), self->room->samples,
                count < self->size ? count : self->size);
    kiss_fftr(self->room->forward[fft_bits(self->size)], self->room->samples, self->spectrum);
}

/* In zero phase, into the analyser's samples. */
static void apply_equaliser(fitter *self, const double *levels)
{
    analyser *room = self->room;
    double bin_octaves = octaves_of_bin_1(self->made->tone->rate_hz, self->size);
    for (size_t bin = 0; bin <= self->size / 2; bin++) {
        double place = band_place(room, bin, bin_octaves);
        const double *pair = levels + (size_t)place;
        double level = pair[0] + (pair[1] - pair[0]) * (place - floor(place));
        float gain = bin ? expf((float)(level * M_LN10 / 20)) / (float)self->size : 0;
        room->bins[bin] =
            (kiss_fft_cpx){self->spectrum[bin].r * gain, self->spectrum[bin].i * gain};
    }
    kiss_fftri(room->inverse[fft_bits(self->size)], room->bins, room->samples);
}

static void filter(fitter *self)
{
    const sample *made = self->made;
    const float *equalised = self->room->samples;
    float *to = self->filtered;
    memset(to, 0, made->length * sizeof *to);
    for (size_t span = 0; span < SPANS; span++) {
        apply_equaliser(self, self->equalisers[span]);
        for (size_t i = 0; i < made->loop; i++)
            to[i] += (float)span_weight(made, span, i) * equalised[i];
    }
    signal_fade_in(to, made->loop);
    if (made->ending == DIES_AWAY) {
        for (size_t left = 1; left <= FADE_OUT && left <= made->loop; left++)
            to[made->loop - left] *= (float)ease((double)(left - 1) / FADE_OUT);
        return;
    }
    const float *loop = equalised + settled_loop(made);
    memcpy(to + made->loop, loop, (made->length - made->loop) * sizeof *to);
    size_t seam = made->loop / 2 < SEAM ? made->loop / 2 : SEAM;
    for (size_t left = 1; left <= seam; left++) {
        float *value = &to[made->loop - left];
        *value += (*(loop - left) - *value) * (float)ease(1 - (double)(left - 1) / (double)seam);
    }
}

/* A short attack is still dying away when it gets the loop's gain, which would make a bump. So its
 * second half is brought to the loop's level, over whole periods. */
static void level_lead_in(fitter *self)
{
    enum { SHORT_MS = 100 };
    const sample *made = self->made;
    double period = 1 / sample_fundamental(made->tone);
    size_t window = (size_t)lround(period * ceil(SEAM / period));
    if (made->ending != PARTIALS_LOOP || ms_at(made, made->loop) > SHORT_MS ||
        window > made->loop / 2)
        return;
    float *played = self->room->samples;
    sample_play(sound_of(self, self->filtered), played, made->loop + window);
    double wanted = signal_rms(played + made->loop, window);
    for (size_t i = made->loop / 4; i < made->loop; i++) {
        double level = signal_rms(played + i - window / 2, window) + 1e-30;
        double share = ease(4 * (double)i / (double)made->loop - 1) *
                       ease((double)(made->loop - i) / FADE_OUT);
        self->filtered[i] *= (float)pow(wanted / level, share);
    }
}

/* --- The gain curve, which has a value in dB at the centre of each window of the levels */

static double window_centre(size_t window)
{
    return (level_edges_ms[window] + level_edges_ms[window + 1]) / 2;
}

static double soft_limit(double value)
{
    double over = fabs(value) - LIMIT_KNEE, room = LIMIT_CEILING - LIMIT_KNEE;
    return over <= 0 ? value : copysign(LIMIT_KNEE + room * tanh(over / room), value);
}

static void apply_gains(fitter *self, const double *gains)
{
    const sample *made = self->made;
    for (size_t i = 0, window = 0; i < made->length; i++) {
        double ms = ms_at(made, i);
        window += window + 2 < LEVEL_WINDOWS && ms > window_centre(window + 1);
        double along =
            (ms - window_centre(window)) / (window_centre(window + 1) - window_centre(window));
        double level = gains[window] + (gains[window + 1] - gains[window]) * within(along, 0, 1);
        level += (gains[LEVEL_WINDOWS - 1] - level) * loop_share(made, i);
        self->shaped[i] = (float)soft_limit(self->filtered[i] * expf((float)(level * M_LN10 / 20)));
    }
}

/* The most gain that each window's peak allows. */
static void find_ceilings(fitter *self, double ceilings[LEVEL_WINDOWS])
{
    double per_ms = self->made->tone->rate_hz / 1000;
    float *played = self->room->samples;
    sample_play(sound_of(self, self->filtered), played,
                (size_t)(level_edges_ms[LEVEL_WINDOWS] * per_ms));
    for (size_t window = 0; window < LEVEL_WINDOWS; window++) {
        size_t first = (size_t)(level_edges_ms[window] * per_ms);
        size_t count = (size_t)(level_edges_ms[window + 1] * per_ms) - first;
        ceilings[window] = 20 * log10(HIGHEST_PEAK / (signal_peak(played + first, count) + 1e-9));
    }
}

static void fit_gains(fitter *self)
{
    const int16_t *wanted = self->wanted->levels;
    const double *got = self->got.levels;
    double gains[LEVEL_WINDOWS] = {0}, ceilings[LEVEL_WINDOWS];
    find_ceilings(self, ceilings);
    measure_levels(self->room, sound_of(self, self->filtered), &self->got);
    size_t loudest = 0;
    for (size_t window = 1; window < LEVEL_WINDOWS; window++)
        if (wanted[window] + got[window] > wanted[loudest] + got[loudest])
            loudest = window;
    double usual = wanted[loudest] - got[loudest];
    for (int round = 0; round < GAIN_ROUNDS; round++) {
        for (size_t window = 0; window < LEVEL_WINDOWS; window++) {
            bool is_over = window > 0 && got[window] <= FLOOR_DB;
            double gain =
                is_over ? gains[window - 1] : gains[window] + wanted[window] - got[window];
            gain = within(gain, usual - MOST_GAIN_DROP_DB, usual + MOST_GAIN_RISE_DB);
            gains[window] = fmin(gain, ceilings[window]);
        }
        apply_gains(self, gains);
        measure_levels(self->room, sound_of(self, self->shaped), &self->got);
    }
}

/* --- The rounds */

void sample_fit(sample *made, fitter *self)
{
    self->made = made;
    self->wanted = &timbre_table[made->tone->number];
    memset(self->equalisers, 0, sizeof self->equalisers);
    float peak = (float)signal_peak(made->data, made->length) + 1e-30F;
    for (size_t i = 0; i < made->length; i++)
        made->data[i] /= peak;
    take_spectrum(self);
    measure_bands(self->room, sound_of(self, made->data), &self->got);
    double least_error = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        correct_equalisers(self);
        filter(self);
        sample_even_loop(made, self->filtered);
        level_lead_in(self);
        fit_gains(self);
        measure_bands(self->room, sound_of(self, self->shaped), &self->got);
        double error =
            bands_error(self->wanted, &self->got) + levels_error(self->wanted, &self->got);
        if (round == 0 || error < least_error) {
            least_error = error;
            memcpy(self->best, self->shaped, made->length * sizeof *self->best);
        }
    }
    memcpy(made->data, self->best, made->length * sizeof *self->best);
}
