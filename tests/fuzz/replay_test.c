/* The fuzz targets without libFuzzer, on their seeds and on all that they ever found. */
#include <stdio.h>

#include "tests/fuzz/fuzz.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

static const fuzz_target *target;
static unsigned seeds, used;

static void replay(const uint8_t *bytes, size_t size)
{
    seeds++;
    used += target->run(bytes, size);
}

START_TEST(seeds_get_past_the_reader)
{
    target = fuzz_targets[_i];
    target->make_seeds(replay);
    ck_assert_uint_gt(seeds, 0);
    ck_assert_msg(used == seeds, "%s uses %u of its %u seeds", target->name, used, seeds);
}
END_TEST

START_TEST(findings_break_no_promise)
{
    char pattern[100];
    size_t count = 0;
    for (size_t i = 0; i < FUZZ_TARGETS; i++) {
        target = fuzz_targets[i];
        snprintf(pattern, sizeof pattern, "tests/fuzz/findings/%s-*", target->name);
        count += fuzz_take_files(pattern, fuzz_take_whole, replay);
    }
    ck_assert_uint_gt(count, 0);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("replay");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_loop_test(tests, seeds_get_past_the_reader, 0, FUZZ_TARGETS);
    tcase_add_test(tests, findings_break_no_promise);
    return run_case("fuzz", tests);
}
