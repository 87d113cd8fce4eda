/* Round trips through a VGM log. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"

#define VECTORS SOURCE_DIR "/tests/vectors/opl4/"

static void expect_same_wave_tap(const char *trace)
{
    command_result result = command_run(
        "moonsound render '%s' -o a.vgm && moonsound render '%s' --tap wave -o a.raw && "
        "moonsound render a.vgm --tap wave -o b.raw && cmp a.raw b.raw && tr -d '\\000' < b.raw | "
        "wc -c",
        trace, trace);
    ck_assert_msg(result.status == 0 && !*result.err, "%s: %s%s", trace, result.out, result.err);
    ck_assert_int_gt(strtol(result.out, NULL, 10), 1000);
}

START_TEST(the_wave_tap_is_kept_exactly)
{
    expect_same_wave_tap(_i ? VECTORS "wave-sram.trace" : VECTORS "wave-random-1.trace");
}
END_TEST

/* It writes while locked, to ROM, beyond the SRAM and through a mirror, and reads on the way. */
START_TEST(the_log_holds_what_the_cartridge_did)
{
    command_write_file("a.trace",
                       "option sram 640\npace 100\nout 7E F9\nout 7F 3F\nout 7E 69\nout 7F 80\nout "
                       "C6 05\nout C5 03\n"
                       "out 7E 02\nout 7F 11\nout 7E 06\nout 7F 01 02\nout 7E 03\nout 7F 20\nout "
                       "7E 05\nout 7F 00\n"
                       "out 7E 06\nout 7F 28 00 00 00 00 FF F8 00 F0 00 0F 00\n"
                       "out 7E 03\nout 7F 2C\nout 7E 05\nout 7F 00\nout 7E 06\nout 7F 10 40\nin 7F "
                       "00\nout 7F 70 C0 90\n"
                       "out 7E 03\nout 7F 30\nout 7E 05\nout 7F 00\nout 7E 06\nout 7F 55\n"
                       "out 7E 02\nout 7F 10\nout 7E 20\nout 7F 01\nout 7E 08\nout 7F 80\nout 7E "
                       "68\nout 7F 80\nwait 2s\n");
    expect_same_wave_tap("a.trace");
    /* The header, 6 writes, 3 blocks with 17 bytes, the waits, the end and empty tags. */
    command_expect("moonsound check a.vgm && echo $(($(wc -c < a.vgm) - 256 - 6 * 4 - 3 * 15 - 17 "
                   "- 8 - 1 - 34))",
                   0, "0\n", "");
}
END_TEST

START_TEST(check_tells_whether_a_log_fits_a_cartridge)
{
    command_result result =
        command_run("moonsound render '%s' -o a.vgm && moonsound check a.vgm --sram 128",
                    VECTORS "wave-sram.trace");
    ck_assert_ptr_null(strstr(result.err, "a write to")); /* its padding is no upload */
    command_write_file(
        "a.trace",
        "option sram 256\nout C6 05\nout C5 03\nout 7E 02\nout 7F 01\nout 7E 03\nout 7F 23\n"
        "out 7E 05\nout 7F 00\nout 7E 06\nout 7F 01 02\n");
    command_expect("moonsound render a.trace -o a.vgm && moonsound check a.vgm --sram 256", 0, "",
                   "");
    command_expect("moonsound check a.vgm --sram 128", 1, "",
                   "a.vgm:0:00.000: a write to 230000h is beyond the 128 KiB of SRAM; measure the "
                   "SRAM first, and stay within it [no-memory]\n");
}
END_TEST

static double level(const char *line, size_t first, size_t count)
{
    command_result result = command_run("%s", line);
    ck_assert_uint_ge(result.out_size, 4 * (first + count));
    double sum = 0;
    for (size_t i = 2 * first; i < 2 * (first + count); i++)
        sum += pow((int16_t)((uint8_t)result.out[2 * i] | (uint8_t)result.out[2 * i + 1] << 8), 2);
    return sqrt(sum / (double)(2 * count));
}

/* FM writes move to the log's grid, so its samples differ, but its notes must not. */
START_TEST(an_opl2_program_keeps_its_level_and_ends_at_a_reset)
{
    command_write_file(
        "a.trace", "pace 100\nout C6 23\nout C5 21\nout C4 63\nout C5 F0\nout C4 E3\nout C5 06\n"
                   "out C4 C0\nout C5 01\nout C4 A0\nout C5 46\nout C4 B0\nout C5 32\nwait "
                   "1s\nreset\nwait 1s\n");
    double wanted = level("moonsound render a.trace -o -", 100, 40000);
    ck_assert_double_gt(wanted, 1000);
    ck_assert_double_eq_tol(
        level("moonsound render a.trace -o a.vgm && moonsound render a.vgm -o -", 100, 40000),
        wanted, 2);
    ck_assert_double_lt(level("moonsound render a.vgm -o -", 44100 + 300, 43000), 2);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("vgm recorder");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_loop_test(tests, the_wave_tap_is_kept_exactly, 0, 2);
    tcase_add_test(tests, the_log_holds_what_the_cartridge_did);
    tcase_add_test(tests, an_opl2_program_keeps_its_level_and_ends_at_a_reset);
    tcase_add_test(tests, check_tells_whether_a_log_fits_a_cartridge);
    return run_case("vgm recorder", tests);
}
