/* Measures the mixer's rate conversion with sines. docs/embedding.md states these limits. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "plugin/mixer.h"
#include "plugin/mixer_filter.h"
#include "tests/support/suite.h"

enum { IN_RATE = 44100, PEAK = 32000, STEPS = 60, MEASURED = 4000, SETTLING = 1000 };

static const uint32_t rates[] = {8000,  11025, 22050, 32000, 44099,
                                 44101, 48000, 49716, 96000, 384000};

/* In place of a cartridge: a sine on the left, and a cosine on the right. A tick is a frame. */
struct msx_instance {
    double hertz;
    msx_ticks made;
};

static double angle(double hertz, double frame, double rate)
{
    return 2 * acos(-1) * hertz * frame / rate;
}

static size_t pull_sine(msx_instance *sine, msx_ticks now, int16_t *frames, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity && sine->made < now; count++) {
        double at = angle(sine->hertz, (double)sine->made++, IN_RATE);
        frames[2 * count] = (int16_t)lround(PEAK * sin(at));
        frames[2 * count + 1] = (int16_t)lround(PEAK * cos(at));
    }
    return count;
}

/* In dB of the input: what comes out at its frequency, all else, and both. */
typedef struct {
    double tone, rest, all;
} levels;

static levels measure(mixer_feed *feed, msx_instance *sine, uint32_t rate, double hertz)
{
    static int16_t frames[SETTLING + MEASURED][2];
    const msx_ticks ticks = (msx_ticks)(SETTLING + MEASURED) * IN_RATE / rate + 1;
    *sine = (msx_instance){hertz, 0};
    mixer_load(feed, NULL, 0);
    ck_assert_uint_eq(mixer_render(feed, ticks, *frames, SETTLING + MEASURED), SETTLING + MEASURED);

    /* The two sides are one complex tone, so turning it back leaves a constant and the errors. */
    double real = 0, imaginary = 0, power = 0;
    for (int i = SETTLING; i < SETTLING + MEASURED; i++) {
        double at = angle(hertz, i, rate), y = frames[i][0] / (double)PEAK;
        double x = frames[i][1] / (double)PEAK;
        real += (x * cos(at) + y * sin(at)) / MEASURED;
        imaginary += (y * cos(at) - x * sin(at)) / MEASURED;
        power += (x * x + y * y) / MEASURED;
    }
    double tone = real * real + imaginary * imaginary;
    return (levels){10 * log10(tone), 10 * log10(fabs(power - tone)), 10 * log10(power)};
}

START_TEST(sines_pass_cleanly_or_not_at_all)
{
    static const msx_stream_info mix = {"mix", 1, 1};
    const msx_plugin plugin = {.master_clock = IN_RATE, .backlog_ms = 125, .streams = &mix};
    const uint32_t rate = rates[_i];
    const msx_config config = {.size = sizeof config, .mixer_rate = rate};
    msx_instance sine;
    mixer_feed *feed;
    ck_assert(mixer_create(&feed, &plugin, &config, pull_sine, &sine));

    double lower = fmin(rate, IN_RATE), ripple = 0, noise = -INFINITY, aliases = -INFINITY;
    for (int step = 1; step <= STEPS; step++) {
        double share = (step - 0.01) / STEPS;
        levels passed = measure(feed, &sine, rate, 0.42 * lower * share);
        ripple = fmax(ripple, fabs(passed.tone));
        noise = fmax(noise, passed.rest);
        noise = fmax(noise, measure(feed, &sine, rate, (0.42 + 0.08 * share) * lower).rest);
        double too_high = (rate + (IN_RATE - lower) * share * share) / 2;
        if (rate < IN_RATE)
            aliases = fmax(aliases, measure(feed, &sine, rate, too_high).all);
    }
    double noise_at_1_khz = measure(feed, &sine, rate, 997).rest;
    printf("%6u Hz: ripple %.4f dB, noise %.1f dB (%.1f at 1 kHz), aliases %.1f dB\n",
           (unsigned)rate, ripple, noise, noise_at_1_khz, aliases);
    fflush(stdout);
    ck_assert_double_lt(ripple, 0.01);
    ck_assert_double_lt(noise_at_1_khz, -90);
    ck_assert_double_lt(noise, -75);
    ck_assert_double_lt(aliases, -80);
    free(feed);
}
END_TEST

START_TEST(the_worst_input_is_limited_and_overflows_no_sum)
{
    enum { MOST_TAPS = 384 };
    static int16_t rows[2 * MIXER_ROWS * MOST_TAPS];
    size_t taps = mixer_filter_taps(IN_RATE, rates[_i]);
    ck_assert_uint_le(taps, MOST_TAPS);
    mixer_filter_design(IN_RATE, rates[_i], rows);
    for (uint32_t phase = 0; phase < MIXER_PHASES; phase++) {
        int16_t highest[MOST_TAPS], lowest[MOST_TAPS];
        int sum = 0, sizes[2] = {0, 0};
        for (size_t i = 0; i < taps; i++) {
            int tap = rows[phase * taps + i];
            sum += tap;
            sizes[i >= taps / 2] += abs(tap);
            highest[i] = tap < 0 ? INT16_MIN : INT16_MAX;
            lowest[i] = (int16_t)~highest[i];
        }
        ck_assert_int_eq(sum, 1 << MIXER_TAP_BITS);
        ck_assert(sizes[0] < 60000 && sizes[1] < 60000);
        uint32_t fraction = phase << (32 - MIXER_PHASE_BITS);
        ck_assert_int_eq(mixer_filter_sample(rows, taps, highest, fraction), INT16_MAX);
        ck_assert_int_eq(mixer_filter_sample(rows, taps, lowest, fraction), INT16_MIN);
    }
}
END_TEST

int main(void)
{
    const int count = sizeof rates / sizeof *rates;
    TCase *tests = tcase_create("mixer's filter");
    tcase_add_loop_test(tests, sines_pass_cleanly_or_not_at_all, 0, count);
    tcase_add_loop_test(tests, the_worst_input_is_limited_and_overflows_no_sum, 0, count);
    return run_case("mixer's filter", tests);
}
