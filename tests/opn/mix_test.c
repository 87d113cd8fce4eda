/* The 44.1 kHz mix, measured as a listener would get it. */
#include <complex.h>
#include <math.h>

#include "opn/opn.h"
#include "tests/support/suite.h"

enum { FRAMES = 8192, CYCLES = OPN_CLOCK / 2 };

static const double fm_rate = (double)OPN_CLOCK / OPN_FM_FRAME_CYCLES;

static void set(opn *chip, unsigned number, unsigned value)
{
    opn_write(chip, 0, OPN_SELECT_0, number);
    opn_write(chip, 0, OPN_DATA_0, value);
}

static opn *create(void)
{
    return opn_create(&(opn_description){.model = OPN_YM2610B, .open_streams = 1 << OPN_MIX});
}

/* The last FRAMES of half a second. It destroys the chip. */
static const int16_t *listen(opn *chip)
{
    static int16_t frames[2 * 22051];
    ck_assert_uint_eq(opn_pull(chip, CYCLES, OPN_MIX, frames, 22051), 22050);
    opn_destroy(chip);
    return frames + 2 * (22050 - FRAMES);
}

static double amplitude(const int16_t *frames, double hz)
{
    double complex sum = 0;
    for (int i = 0; i < FRAMES; i++) {
        double window = pow(sin(M_PI * i / FRAMES), 4) * 8 / 3;
        sum += frames[2 * i] * window * cexp(-2 * M_PI * I * hz * i / 44100);
    }
    return 2 * cabs(sum) / FRAMES;
}

/* One operator at full level, whose amplitude is 4084. */
static double sine(opn *chip, unsigned f_number, unsigned multiple)
{
    set(chip, 0x3C, multiple);
    set(chip, 0x5C, 0x1F);
    set(chip, 0xA4, 7 << 3 | f_number >> 8);
    set(chip, 0xA0, f_number & 0xFF);
    set(chip, 0x28, 0x80);
    return f_number * 64.0 * multiple * fm_rate / (1 << 20);
}

START_TEST(fm_keeps_its_pitch_and_level_up_to_18_khz)
{
    opn *chip = create();
    double hz = sine(chip, 331, 1 + 2 * _i);
    ck_assert_double_eq_tol(amplitude(listen(chip), hz), 4084, 8);
}
END_TEST

START_TEST(fm_above_the_limit_leaves_no_alias)
{
    opn *chip = create();
    double hz = sine(chip, 833 + 60 * _i, 8);
    ck_assert(hz > 22500 && hz < fm_rate / 2);
    const int16_t *frames = listen(chip);
    ck_assert_double_lt(amplitude(frames, 44100 - hz), 4084 * 1e-3);
    ck_assert_double_lt(amplitude(frames, 45000 - hz), 4084 * 1e-3);
}
END_TEST

START_TEST(a_square_wave_loses_its_high_harmonics_and_its_offset)
{
    opn *chip = create();
    set(chip, 0x00, 13);
    set(chip, 0x07, 0x3E);
    set(chip, 0x08, 15);
    const int16_t *frames = listen(chip);
    double hz = 250000 / 26.0, wanted = 2500 * 4 / (26 * sin(M_PI / 26));
    ck_assert_double_eq_tol(amplitude(frames, hz), wanted, 8);
    ck_assert_double_lt(amplitude(frames, 0), 2);
    for (int harmonic = 3; harmonic <= 13; harmonic += 2) {
        ck_assert_double_lt(amplitude(frames, harmonic * hz), wanted * 3e-4);
        ck_assert_double_lt(amplitude(frames, fabs(remainder(harmonic * hz, fm_rate))),
                            wanted * 3e-4);
    }
}
END_TEST

START_TEST(a_steady_ssg_level_settles_to_silence)
{
    opn *chip = create();
    set(chip, 0x07, 0x3F);
    set(chip, 0x08, 15);
    const int16_t *frames = listen(chip);
    for (int i = 0; i < 2 * FRAMES; i++)
        if (frames[i])
            ck_abort_msg("sample %d is %d", i, frames[i]);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("mix");
    tcase_add_loop_test(tests, fm_keeps_its_pitch_and_level_up_to_18_khz, 0, 8);
    tcase_add_loop_test(tests, fm_above_the_limit_leaves_no_alias, 0, 4);
    tcase_add_test(tests, a_square_wave_loses_its_high_harmonics_and_its_offset);
    tcase_add_test(tests, a_steady_ssg_level_settles_to_silence);
    return run_case("mix", tests);
}
