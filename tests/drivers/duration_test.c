#include "drivers/duration.h"
#include "tests/support/suite.h"

static const struct {
    const char *number;
    duration_unit unit;
    uint64_t rate, ticks;
} exact[] = {
    {"1.5", DURATION_MILLISECONDS, 33868800, 50803},
    {".5", DURATION_SECONDS, 3579545, 1789772},
    {"1", DURATION_MICROSECONDS, 33868800, 33},
    /* Floating point gives 28 and 1 for these two. */
    {"0.29", DURATION_SECONDS, 100, 29},
    {"0.3333333333333333333", DURATION_SECONDS, 3, 0},
    {"0.3333333333333333334000", DURATION_SECONDS, 3, 1},
    {"18446744073709551615", DURATION_MICROSECONDS, 1000000, UINT64_MAX},
    {"1844674407.3709551615", DURATION_SECONDS, MSX_MAX_TICK_RATE, UINT64_MAX},
};

START_TEST(converts_exactly)
{
    duration time;
    msx_ticks ticks;
    ck_assert_str_eq(duration_parse_number(exact[_i].number, &time), "");
    time.unit = exact[_i].unit;
    ck_assert(duration_to_ticks(&time, exact[_i].rate, &ticks));
    ck_assert_uint_eq(ticks, exact[_i].ticks);
}
END_TEST

START_TEST(refuses_what_does_not_fit)
{
    duration time;
    msx_ticks ticks;
    ck_assert_ptr_null(duration_parse_number("0.00000000000000000001", &time));
    ck_assert_str_eq(duration_parse_number("1844674407.3709551616s", &time), "s");
    time.unit = DURATION_SECONDS;
    ck_assert(!duration_to_ticks(&time, MSX_MAX_TICK_RATE, &ticks));
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("duration");
    tcase_add_loop_test(tests, converts_exactly, 0, sizeof exact / sizeof *exact);
    tcase_add_test(tests, refuses_what_does_not_fit);
    return run_case("duration", tests);
}
