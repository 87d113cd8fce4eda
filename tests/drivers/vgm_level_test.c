/* How loud a log's chips are in the mix, and on which side. */
#include <math.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/vgm_log.h"

enum { OPL_CLOCK = 3579545, FRAMES = 8820, SETTLING_FRAMES = 4410 };
enum { YM2610 = 0x08, YM3812 = 0x09, YMF278B = 0x0D, PAIRED = 0x80, FACTOR = 0x8000 };

#define SILENT (-200.0)
#define FULL_SINE (-21.1) /* one OPL operator, as in libvgm */

typedef struct levels {
    double side[2]; /* RMS, in dBFS */
} levels;

static levels levels_of(const char *name)
{
    command_result sound = command_run("moonsound render %s -o -", name);
    ck_assert_msg(sound.out_size == 4 * FRAMES && !*sound.err, "%s", sound.err);
    levels found;
    for (size_t side = 0; side < 2; side++) {
        double sum = 0;
        for (size_t i = SETTLING_FRAMES; i < FRAMES; i++) {
            const uint8_t *bytes = (const uint8_t *)sound.out + 4 * i + 2 * side;
            sum += pow((int16_t)(bytes[0] | bytes[1] << 8) / 32768.0, 2);
        }
        found.side[side] = sum > 0 ? 10 * log10(sum / (FRAMES - SETTLING_FRAMES)) : SILENT;
    }
    return found;
}

static levels measure(void)
{
    log_wait(FRAMES);
    LOG(0x66);
    log_save("a");
    return levels_of("a");
}

static void expect(double left, double right)
{
    levels found = measure();
    ck_assert_double_eq_tol(found.side[0], left, 0.1);
    ck_assert_double_eq_tol(found.side[1], right, 0.1);
}

static void set_volume(unsigned chip, unsigned number, unsigned volume)
{
    const uint32_t words[] = {4,          12, 0, 4, 1 | chip << 8 | number << 16 | volume << 24,
                              volume >> 8};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        log_set(LOG_EXTRA_HEADER + 4 * i, words[i]);
}

static void opl_note(uint8_t command)
{
    static const uint8_t writes[][2] = {
        {0x23, 0x21}, {0x63, 0xF0}, {0xC0, 0x31}, {0xA0, 0x44}, {0xB0, 0x32}};
    for (size_t i = 0; i < sizeof writes / sizeof *writes; i++) {
        LOG(command);
        if (command == 0xD0)
            LOG(0);
        log_add(writes[i], 2);
    }
}

static void wave_note(void)
{
    static const uint8_t tone[] = {0x20, 0, 12, 0, 0,  0xFF, 0xFC, 0,
                                   0xF0, 0, 0,  0, 64, 64,   192,  192};
    log_block(LOG_SRAM, 0, tone, sizeof tone);
    LOG(0xD0, 2, 2, 0x10, 0xD0, 2, 0x20, 1, 0xD0, 2, 8, 0x80, 0xD0, 2, 0x50, 1, 0xD0, 2, 0x68,
        0x80);
}

static void opl4_fm_note(void)
{
    opl_note(0xD0);
}

static void opn_fm_note(void)
{
    LOG(0x58, 0xB1, 7, 0x58, 0xB5, 0xC0, 0x58, 0x3D, 1, 0x58, 0x5D, 0x1F, 0x58, 0xA5, 0x2C);
    LOG(0x58, 0xA1, 0xFF, 0x58, 0x28, 0x81);
}

static void ssg_note(void)
{
    LOG(0x58, 0, 0x1C, 0x58, 1, 1, 0x58, 7, 0x3E, 0x58, 8, 15);
}

START_TEST(the_older_opls_have_their_full_level)
{
    static const uint32_t chips[][3] = {{LOG_YM3812, OPL_CLOCK, 0x5A},
                                        {LOG_YM3526, OPL_CLOCK, 0x5B},
                                        {LOG_Y8950, OPL_CLOCK, 0x5C},
                                        {LOG_YMF262, 4 * OPL_CLOCK, 0x5E}};
    log_start(chips[_i][0], chips[_i][1]);
    opl_note(chips[_i][2]);
    expect(FULL_SINE, FULL_SINE);
}
END_TEST

START_TEST(the_quietest_volume_is_a_quarter)
{
    log_start(LOG_YM3812, OPL_CLOCK);
    log_set(LOG_VOLUME, 0xC1);
    opl_note(0x5A);
    expect(FULL_SINE - 12.04, FULL_SINE - 12.04);
}
END_TEST

START_TEST(two_ym3812s_may_be_left_and_right)
{
    log_start(LOG_YM3812, OPL_CLOCK | LOG_VARIANT | (_i < 2 ? LOG_TWO_CHIPS : 0));
    opl_note(_i == 1 ? 0xAA : 0x5A);
    expect(_i == 1 ? SILENT : FULL_SINE, _i == 0 ? SILENT : FULL_SINE);
}
END_TEST

/* The second of two chips plays. */
START_TEST(a_chip_has_its_volume)
{
    static const struct {
        unsigned chip, number, volume;
        double change;
    } cases[] = {
        {YM3812, 1, FACTOR | 0x40, -12.04},
        {YM3812, 1, 0x40, -6.02},
        {YM3812, 0, FACTOR | 0x40, 0},
        {YM3812 | PAIRED, 1, FACTOR | 0x40, 0},
        {YM3812, 1, FACTOR | 0x200, 6.02},
        /* A mean of more than 1.5 is halved. */
        {YM3812, 1, FACTOR | 0x400, 6.02},
        {YM3812, 0, FACTOR | 0x400, -6.02},
    };
    log_start(LOG_YM3812, OPL_CLOCK | LOG_TWO_CHIPS);
    set_volume(cases[_i].chip, cases[_i].number, cases[_i].volume);
    opl_note(0xAA);
    expect(FULL_SINE + cases[_i].change, FULL_SINE + cases[_i].change);
}
END_TEST

START_TEST(a_paired_part_has_its_own_volume)
{
    static const struct {
        uint32_t field, clock, chip, quarter;
        void (*note)(void);
    } parts[] = {
        {LOG_YMF278B, LOG_OPL4_CLOCK, YMF278B, 0x40, wave_note},
        {LOG_YMF278B, LOG_OPL4_CLOCK, YMF278B | PAIRED, FACTOR | 0x40, opl4_fm_note},
        {LOG_YM2610, LOG_OPN_CLOCK, YM2610, FACTOR | 0x40, opn_fm_note},
        {LOG_YM2610, LOG_OPN_CLOCK, YM2610 | PAIRED, 0x20, ssg_note},
    };
    log_start(parts[_i].field, parts[_i].clock);
    parts[_i].note();
    double usual = measure().side[0];
    ck_assert_double_gt(usual, -40);
    for (unsigned other = 0; other < 2; other++) {
        log_start(parts[_i].field, parts[_i].clock);
        set_volume(parts[_i].chip ^ other * PAIRED, 0, parts[_i].quarter);
        parts[_i].note();
        double wanted = other ? usual : usual - 12.04;
        expect(wanted, wanted);
    }
}
END_TEST

/* A plugin from before these options must take such a trace. */
START_TEST(a_trace_names_only_the_extras_that_are_on)
{
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    measure();
    command_expect("moonsound run a --record t && grep -cE 'balance|missed' t", 1, "0\n", "");
    set_volume(YMF278B | PAIRED, 0, FACTOR | 0x40);
    log_save("a");
    command_expect(
        "moonsound run a --option missed-notes=on --record t && grep -E 'balance|missed' t", 0,
        "option missed-notes on\noption balance 256,64\n", "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("vgm levels");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_loop_test(tests, the_older_opls_have_their_full_level, 0, 4);
    tcase_add_test(tests, the_quietest_volume_is_a_quarter);
    tcase_add_loop_test(tests, two_ym3812s_may_be_left_and_right, 0, 3);
    tcase_add_loop_test(tests, a_chip_has_its_volume, 0, 7);
    tcase_add_loop_test(tests, a_paired_part_has_its_own_volume, 0, 4);
    tcase_add_test(tests, a_trace_names_only_the_extras_that_are_on);
    return run_case("vgm levels", tests);
}
