/* Pitch, envelope times and levels, measured on the output, against Yamaha's application manual;
 * and the FM rate converter against its design figures. */
#include <complex.h>
#include <math.h>
#include <stdlib.h>

#include "opl4/opl4.h"
#include "tests/support/suite.h"

#define FM_RATE (OPL4_CLOCK / 684.0)
#define COUNT(array) (int)(sizeof(array) / sizeof *(array))

enum { SINE_TONE, CONSTANT_TONE, SINE_LENGTH = 100, MAX_FRAMES = 200000 };

static opl4 *chip;
static uint64_t now;
static int16_t frames[MAX_FRAMES][2];

static void power_on(opl4_stream stream)
{
    static uint8_t memory[OPL4_PAGE_SIZE] = {
        0x80, 1,    0, 0,    0,    0xFF, 256 - SINE_LENGTH,
        0,    0xF0, 0, 0xFF, 0,    0x80, 1,
        50,   0,    0, 0xFF, 0xFF, 0,    0xF0,
        0,    0xFF, 0, /* the sine's peak alone */
    };
    for (int i = 0; i < SINE_LENGTH; i++) {
        uint16_t sample = (uint16_t)lround(32767 * sin(2 * M_PI * i / SINE_LENGTH));
        memory[256 + 2 * i] = sample >> 8;
        memory[257 + 2 * i] = (uint8_t)sample;
    }
    opl4_destroy(chip);
    chip =
        opl4_create(&(opl4_description){.memory[0][0].read = memory, .open_streams = 1 << stream});
    now = 0;
    opl4_write(chip, now, OPL4_FM_SELECT_1, 5);
    opl4_write(chip, now, OPL4_FM_DATA_0, 3);
}

static void fm(int number, int value)
{
    opl4_write(chip, now, OPL4_FM_SELECT_0, (uint8_t)number);
    opl4_write(chip, now, OPL4_FM_DATA_0, (uint8_t)value);
}

static void wave(int number, int value)
{
    opl4_write(chip, now, OPL4_WAVE_SELECT, (uint8_t)number);
    opl4_write(chip, now, OPL4_WAVE_DATA, (uint8_t)value);
}

static void listen(opl4_stream stream, int count)
{
    now += count * (uint64_t)(stream == OPL4_FM_TAP ? 684 : 768);
    ck_assert_uint_eq(opl4_pull(chip, now, stream, *frames, MAX_FRAMES), count);
}

static void fm_sine(int f_number, int block, int multiple)
{
    fm(0x23, 0x20 | multiple);
    fm(0x63, 0xF0);
    fm(0xA0, f_number);
    fm(0xB0, 0x20 | block << 2 | f_number >> 8);
}

static void wave_note(int tone, int f_number, int octave)
{
    wave(0x20, f_number << 1);
    wave(0x38, (octave & 15) << 4 | f_number >> 7);
    wave(0x08, tone);
}

/* From the first and the last upward crossing of zero. */
static double pitch(int count, double rate)
{
    int first = 0, last = 0, cycles = -1;
    for (int i = 100; i < count; i++) {
        if (frames[i - 1][0] < 0 && frames[i][0] >= 0) {
            first = first ? first : i;
            last = i;
            cycles++;
        }
    }
    return cycles * rate / (last - first);
}

static double ms_until(double rate, int threshold, int direction)
{
    int i = 1;
    while (i < MAX_FRAMES && (frames[i][0] - threshold) * direction < 0)
        i++;
    return 1000 * i / rate;
}

static void expect_near(double actual, double wanted, double share)
{
    ck_assert_double_eq_tol(actual, wanted, wanted * share);
}

START_TEST(fm_pitch_follows_the_formula)
{
    static const double multiple[] = {0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 12, 12, 15, 15};
    int f_number = 582 + 20 * _i, block = 4 - _i % 3;
    power_on(OPL4_FM_TAP);
    fm_sine(f_number, block, _i);
    listen(OPL4_FM_TAP, 100000);
    expect_near(pitch(100000, FM_RATE), multiple[_i] * f_number * FM_RATE / (1 << (20 - block)),
                1e-4);
}
END_TEST

START_TEST(wave_pitch_follows_the_formula)
{
    int octave = _i - 3, f_number = 128 * _i;
    power_on(OPL4_WAVE_TAP);
    wave_note(SINE_TONE, f_number, octave);
    wave(0x68, 0x80);
    listen(OPL4_WAVE_TAP, 100000);
    expect_near(pitch(100000, 44100), 441 * exp2(octave - 1) * (1024 + f_number) / 1024, 1e-4);
}
END_TEST

/* The manual's times in ms for 10% to 90%, for rates 16, 24, 32 and 40. The rules, which come from
 * the die and from recordings, differ from them by up to 8%. */
static const double fm_attack[] = {185.34, 46.34, 11.58, 2.90};
static const double fm_decay[] = {1026.56, 256.64, 64.16, 16.04};
static const double wave_attack[] = {464.40, 116.10, 29.02, 7.26};
static const double wave_decay[] = {2380.05, 595.01, 148.75, 37.19};

static double rise_time(double rate, int full)
{
    return ms_until(rate, full * 9 / 10, 1) - ms_until(rate, full / 10, 1);
}

static double fall_time(double rate, int full)
{
    return ms_until(rate, full / 10, -1) - ms_until(rate, full * 9 / 10, -1);
}

START_TEST(fm_envelope_times_are_the_manuals)
{
    int rate = 4 + 2 * _i;
    power_on(OPL4_FM_TAP);
    fm(0xE3, 6); /* a square that stands still shows the envelope itself */
    fm(0x23, 0x20);
    fm(0x63, rate << 4);
    fm(0x83, rate);
    fm(0xB0, 0x20);
    listen(OPL4_FM_TAP, MAX_FRAMES);
    expect_near(rise_time(FM_RATE, 4084), fm_attack[_i], 0.07);
    fm(0xB0, 0);
    listen(OPL4_FM_TAP, MAX_FRAMES);
    expect_near(fall_time(FM_RATE, 4084), fm_decay[_i], 0.03);
}
END_TEST

START_TEST(wave_envelope_times_are_the_manuals)
{
    int rate = 4 + 2 * _i;
    power_on(OPL4_WAVE_TAP);
    wave_note(CONSTANT_TONE, 0, 0);
    wave(0x98, rate << 4);
    wave(0xC8, 0xF0 | rate);
    wave(0x68, 0x80);
    listen(OPL4_WAVE_TAP, MAX_FRAMES);
    expect_near(rise_time(44100, 32767), wave_attack[_i], 0.08);
    wave(0x68, 0);
    listen(OPL4_WAVE_TAP, MAX_FRAMES);
    expect_near(fall_time(44100, 32767), wave_decay[_i], 0.001);
}
END_TEST

START_TEST(a_wave_voice_is_as_loud_as_an_operator)
{
    power_on(OPL4_MIX);
    wave_note(CONSTANT_TONE, 0, 0);
    wave(0x68, 0x80);
    wave(0xF9, 2 << 3);
    listen(OPL4_MIX, 100);
    ck_assert_int_eq(frames[99][0], 4095);
    ck_assert_int_eq(frames[99][1], 2047);

    power_on(OPL4_MIX);
    fm(0xE3, 6);
    fm_sine(0, 0, 1);
    wave(0xF8, 3 << 3);
    listen(OPL4_MIX, 100);
    ck_assert_int_eq(frames[99][0], 4084);
    ck_assert_int_eq(frames[99][1], 4084 * 12 / 32);
    ck_assert_double_lt(ms_until(44100, 4084 / 2, 1), 0.4); /* the converter's delay */
}
END_TEST

static double amplitude(int count, double cycles_per_frame)
{
    double complex sum = 0;
    for (int i = 0; i < count; i++) {
        double window = pow(sin(M_PI * i / count), 4) * 8 / 3;
        sum += frames[100 + i][0] * window * cexp(-2 * M_PI * I * cycles_per_frame * i);
    }
    return 2 * cabs(sum) / count;
}

START_TEST(the_converter_passes_a_tone_without_its_alias)
{
    int f_number = 64 * (1 + _i) - 1;
    double hz = 4 * f_number * FM_RATE / (1 << 13), alias = fabs(44100 - (FM_RATE - hz));
    power_on(OPL4_MIX);
    wave(0xF8, 0);
    fm_sine(f_number, 7, 4);
    listen(OPL4_MIX, 20100);
    if (hz <= 18000)
        ck_assert_double_eq_tol(20 * log10(amplitude(20000, hz / 44100) / 4084), 0, 0.1);
    if (alias <= 18000)
        ck_assert_double_lt(20 * log10(amplitude(20000, alias / 44100) / 4084), -70);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("datasheet");
    tcase_add_loop_test(tests, fm_pitch_follows_the_formula, 0, 16);
    tcase_add_loop_test(tests, wave_pitch_follows_the_formula, 0, 8);
    tcase_add_loop_test(tests, fm_envelope_times_are_the_manuals, 0, COUNT(fm_attack));
    tcase_add_loop_test(tests, wave_envelope_times_are_the_manuals, 0, COUNT(wave_attack));
    tcase_add_test(tests, a_wave_voice_is_as_loud_as_an_operator);
    tcase_add_loop_test(tests, the_converter_passes_a_tone_without_its_alias, 0, 15);
    return run_case("datasheet", tests);
}
