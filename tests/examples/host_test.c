#include <stdint.h>
#include <stdlib.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"

START_TEST(plays_a_second_of_440_hz_and_sees_the_timer)
{
    command_result run =
        command_run("'%1$s/examples/host' '%1$s/plugin/.libs/moonsound.so'", BUILD_DIR);
    ck_assert_int_eq(run.status, 0);
    /* 256 timer ticks of 2,736 master cycles are 74,025.96 Z80 cycles. */
    ck_assert_str_eq(run.err, "IRQ 1 at tick 74026, status C0h\n");
    ck_assert_uint_eq(run.out_size, 44100 * sizeof(int16_t[2]));

    const int16_t *samples = (const int16_t *)run.out;
    int periods = 0;
    for (size_t i = 1; i < 44100; i++)
        periods += samples[2 * i - 2] < 100 && samples[2 * i] >= 100;
    ck_assert_int_eq(periods, 440);
}
END_TEST

START_TEST(the_manual_shows_the_example_as_it_is)
{
    command_expect("cd '" SOURCE_DIR "' && sed -n '/^```c$/,/^```$/p' docs/writing-a-host.md | "
                   "sed '1d;$d' | diff - examples/host.c",
                   0, "", "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("example host");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, plays_a_second_of_440_hz_and_sees_the_timer);
    tcase_add_test(tests, the_manual_shows_the_example_as_it_is);
    return run_case("example host", tests);
}
