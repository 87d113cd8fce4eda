/* The generated tables, against their formulas and the converters' design figures. */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "dsp/tables.h"
#include "opl4/tables.h"
#include "opn/tables.h"
#include "tests/support/suite.h"

static const struct {
    const char *name;
    const dsp_converter *converter;
    double input_hz;
    int stops_from_hz;
} designs[] = {
    {"OPL4", &opl4_converter, 33868800 / 684.0, 44100 - 18000},
    {"SSG", &opn_ssg_converter, 8e6 / 32, 33100}, /* the next stage stops what aliases above 22.5 */
    {"OPN, first", &opn_first_converter, 8e6 / 144, 22500},
    {"OPN, second", &opn_second_converter, 45000, 44100 - 18000},
};

enum { DESIGNS = sizeof designs / sizeof *designs };

START_TEST(operator_tables_follow_their_formulas)
{
    for (int i = 0; i < 256; i++) {
        ck_assert_int_eq(dsp_log_sine[i], lround(-256 * log2(sin((i + 0.5) * M_PI / 512))));
        ck_assert_int_eq(dsp_power[i], 2 * lround(1024 * exp2((255 - i) / 256.0)));
    }
}
END_TEST

static unsigned row_count(const dsp_converter *converter)
{
    unsigned rows = 1;
    while (rows * converter->in % converter->out)
        rows++;
    return rows;
}

START_TEST(converter_rows_have_unit_gain_and_cannot_overflow)
{
    const dsp_converter *converter = designs[_i].converter;
    const int16_t *tap = converter->rows;
    for (unsigned row = 0; row < row_count(converter); row++) {
        int sum = 0, magnitude = 0;
        for (unsigned i = 0; i < converter->taps; i++, tap++) {
            sum += *tap;
            magnitude += abs(*tap);
        }
        ck_assert_int_eq(sum, 1 << converter->bits);
        ck_assert_int_lt(magnitude, 65535);
    }
}
END_TEST

/* The gain of the whole filter, which runs at the input's rate times the number of rows. */
static double decibels(const dsp_converter *converter, double turns_per_input)
{
    unsigned rows = row_count(converter);
    double complex sum = 0, turn = cexp(-2 * M_PI * I * turns_per_input / rows);
    for (unsigned tap = 0; tap < converter->taps; tap++)
        for (unsigned row = rows; row--;)
            sum = sum * turn + converter->rows[row * converter->taps + tap];
    return 20 * log10(cabs(sum) / (rows << converter->bits));
}

START_TEST(converter_is_flat_and_stops_aliases)
{
    const dsp_converter *converter = designs[_i].converter;
    double ripple = 0, leak = -200, rate = designs[_i].input_hz;
    for (int hz = 0; hz <= 18000; hz += 50)
        ripple = fmax(ripple, fabs(decibels(converter, hz / rate)));
    for (int hz = designs[_i].stops_from_hz; hz < rate * row_count(converter) / 2; hz += 100)
        leak = fmax(leak, decibels(converter, hz / rate));
    printf("%s: ripple %.4f dB, aliases %.1f dB\n", designs[_i].name, ripple, leak);
    ck_assert_double_lt(ripple, 0.1);
    ck_assert_double_lt(leak, -70);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("tables");
    tcase_add_test(tests, operator_tables_follow_their_formulas);
    tcase_add_loop_test(tests, converter_rows_have_unit_gain_and_cannot_overflow, 0, DESIGNS);
    tcase_add_loop_test(tests, converter_is_flat_and_stops_aliases, 0, DESIGNS);
    return run_case("tables", tests);
}
