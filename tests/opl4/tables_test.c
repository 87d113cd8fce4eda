/* The generated tables, against their formulas and the converter's design figures. */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "opl4/tables.h"
#include "tests/support/suite.h"

#define FM_RATE (33868800 / 684.0)

START_TEST(operator_tables_follow_their_formulas)
{
    for (int i = 0; i < 256; i++) {
        ck_assert_int_eq(opl4_log_sine[i], lround(-256 * log2(sin((i + 0.5) * M_PI / 512))));
        ck_assert_int_eq(opl4_power[i], 2 * lround(1024 * exp2((255 - i) / 256.0)));
    }
}
END_TEST

START_TEST(converter_rows_have_unit_gain_and_cannot_overflow)
{
    for (int row = 0; row < CONVERTER_OUT; row++) {
        int sum = 0, magnitude = 0;
        for (int tap = 0; tap < CONVERTER_TAPS; tap++) {
            sum += opl4_converter_taps[row][tap];
            magnitude += abs(opl4_converter_taps[row][tap]);
        }
        ck_assert_int_eq(sum, 1 << CONVERTER_BITS);
        ck_assert_int_lt(magnitude, 65535);
    }
}
END_TEST

/* The gain of the whole filter, which runs at 57 times the FM rate. */
static double decibels(double hz)
{
    double complex sum = 0, turn = cexp(-2 * M_PI * I * hz / FM_RATE / CONVERTER_OUT);
    for (int tap = 0; tap < CONVERTER_TAPS; tap++)
        for (int row = CONVERTER_OUT; row--;)
            sum = sum * turn + opl4_converter_taps[row][tap];
    return 20 * log10(cabs(sum) / (CONVERTER_OUT << CONVERTER_BITS));
}

START_TEST(converter_is_flat_and_stops_aliases)
{
    double ripple = 0, leak = -200;
    for (int hz = 0; hz <= 18000; hz += 50)
        ripple = fmax(ripple, fabs(decibels(hz)));
    for (int hz = 44100 - 18000; hz < FM_RATE * CONVERTER_OUT / 2; hz += 100)
        leak = fmax(leak, decibels(hz));
    printf("ripple %.4f dB, aliases %.1f dB\n", ripple, leak);
    ck_assert_double_lt(ripple, 0.1);
    ck_assert_double_lt(leak, -70);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("tables");
    tcase_add_test(tests, operator_tables_follow_their_formulas);
    tcase_add_test(tests, converter_rows_have_unit_gain_and_cannot_overflow);
    tcase_add_test(tests, converter_is_flat_and_stops_aliases);
    return run_case("tables", tests);
}
