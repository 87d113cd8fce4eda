/* A log that is converted keeps its loop. */
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/vgm_log.h"

/* Writes lie on both sides of the loop's start and at its end, with no wait between. The upload
 * makes a block, which moves the commands. */
static void save_source(unsigned intro)
{
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    log_block(LOG_SRAM, 0, (const uint8_t[]){1, 2, 3}, 3);
    log_wait(intro);
    LOG(0xD0, 0, 0xA0, 1);
    log_mark(LOG_LOOP);
    LOG(0xD0, 0, 0xA0, 2);
    log_wait(30000);
    LOG(0xD0, 0, 0xA0, 3);
    log_wait(14100);
    LOG(0xD0, 0, 0xA0, 4, 0x66);
    log_save("a.vgm");
}

/* Those writes, with their times. */
#define WRITES(name, loops)                                                                        \
    "moonsound run " name " --loops " loops " --explain | grep 'out C5 0[124] .*F-number'"

START_TEST(the_loop_starts_at_the_same_write)
{
    save_source(_i ? 1000 : 0);
    command_expect("moonsound render a.vgm -o b.vgm && " WRITES("a.vgm", "3") " > a && " WRITES(
                       "b.vgm", "3") " > b && cmp a b && wc -l < b",
                   0, "18\n", "");
}
END_TEST

START_TEST(after_a_fade_the_last_second_loops)
{
    save_source(1000);
    command_expect("moonsound render a.vgm --loops 2 -o b.vgm && " WRITES(
                       "a.vgm", "8") " > a && " WRITES("b.vgm", "2") " > b && cmp a b && wc -l < b",
                   0, "28\n", "");
}
END_TEST

START_TEST(a_log_that_is_cut_short_has_no_loop)
{
    save_source(1000);
    command_expect("moonsound render a.vgm --seconds 0.9 -o b.vgm && od -An -j28 -N8 -tx4 b.vgm", 0,
                   " 00000000 00000000\n", "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("loop");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_loop_test(tests, the_loop_starts_at_the_same_write, 0, 2);
    tcase_add_test(tests, after_a_fade_the_last_second_loops);
    tcase_add_test(tests, a_log_that_is_cut_short_has_no_loop);
    return run_case("vgm loop", tests);
}
