/* Round trips through a VGM log. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"

#define VECTORS SOURCE_DIR "/tests/vectors/opl4/"

static void expect_same_wave_tap(const char *trace, bool runs_off_ram)
{
    command_result result = command_run(
        "moonsound render '%s' -o a.vgm && moonsound render '%s' --tap wave -o a.raw && "
        "moonsound render a.vgm --tap wave -o b.raw && cmp a.raw b.raw && tr -d '\\000' < b.raw | "
        "wc -c",
        trace, trace);
    char notice[1000] = "";
    for (int render = 0; render < 2 && runs_off_ram; render++)
        snprintf(notice + strlen(notice), sizeof notice - strlen(notice),
                 "%s: the program plays samples from beyond the 128 KiB of sample RAM, so they are "
                 "missing; use --sram 256\n",
                 trace);
    ck_assert_msg(result.status == 0 && !strcmp(result.err, notice), "%s: %s%s", trace, result.out,
                  result.err);
    ck_assert_int_gt(strtol(result.out, NULL, 10), 1000);
}

START_TEST(the_wave_tap_is_kept_exactly)
{
    expect_same_wave_tap(_i ? VECTORS "wave-sram.trace" : VECTORS "wave-random-1.trace", _i);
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
    expect_same_wave_tap("a.trace", false);
    /* The header, 6 writes, 3 blocks with 20 bytes, the waits, the end and empty tags. The
     * blocks are the empty ROM, the tone's header, and its 8 samples. */
    command_expect("moonsound check a.vgm && echo $(($(wc -c < a.vgm) - 256 - 6 * 4 - 3 * 15 - 20 "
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

/* Two of each OPN device and a MoonSound, with a voice of every kind, and writes on the log's grid.
 */
static void write_ensemble(void)
{
    command_write_file(
        "a.trace",
        "device opnb\noption variant b\noption rom-a a.trace\ndevice opn2c\noption base 18\n"
        "device moonsound\ndevice opn2c\noption base 1C\n"
        "device opnb\noption base 20\noption variant b\noption rom-b a.trace\nclock 33868800\npace "
        "0\n"
        "out 14 5C\nout 15 1F\nout 14 A4\nout 15 22\nout 14 A0\nout 15 40\nout 14 28\nout 15 80\n"
        "out 14 00\nout 15 80\nout 14 08\nout 15 0A\n"
        "out 16 01\nout 17 30\nout 16 08\nout 17 DF\nout 16 20\nout 17 01\nout 16 00\nout 17 01\n"
        "wait 76800\nout 18 2B\nout 19 80\nout 18 2A\nout 19 F0\nwait 768\nout 19 10\nin 18 00/00\n"
        "out 1C 5E\nout 1D 1F\nout 1C A6\nout 1D 22\nout 1C A2\nout 1D 40\nout 1C 27\nout 1D 81\n"
        "out 20 11\nout 21 80\nout 20 1A\nout 21 10\nout 20 1B\nout 21 80\nout 20 10\nout 21 90\n"
        "out C4 63\nout C5 F0\nout C4 B0\nout C5 32\nwait 3386880\n");
}

START_TEST(several_devices_are_kept_exactly)
{
    write_ensemble();
    command_expect("moonsound render a.trace -o a.vgm && moonsound render a.trace -o a.raw && "
                   "moonsound render a.vgm -o b.raw --record b.vgm && cmp a.raw b.raw && "
                   "od -An -tx4 -j 44 -N 4 b.vgm && od -An -tx4 -j 76 -N 4 b.vgm",
                   0, " c07a1200\n c07a1200\n", "");
    ck_assert_double_gt(level("cat b.raw", 0, 4500), 1000);
}
END_TEST

/* The second note is played with the registers as the reset left them. Before it, the SSG's
 * capacitor needs time to settle. */
START_TEST(a_reset_silences_the_opn_devices_and_clears_them)
{
    write_ensemble();
    command_expect(
        "printf 'reset\\nwait 300ms\\nout 14 5C\\nout 15 1F\\nout 14 A0\\nout 15 FF\\n"
        "out 14 28\\nout 15 80\\nwait 3386880\\n' >> a.trace && moonsound render a.trace "
        "-o a.vgm && moonsound render a.vgm -o b.raw",
        0, "", "");
    ck_assert_double_lt(level("cat b.raw", 13000, 4500), 2);
    double wanted = level("moonsound render a.trace -o -", 18000, 4000);
    ck_assert_double_gt(wanted, 100);
    ck_assert_double_eq_tol(level("cat b.raw", 18000, 4000), wanted, 2);
}
END_TEST

START_TEST(what_a_header_cannot_say_is_refused)
{
    static const char *const cases[][2] = {
        {"option variant b", "a.vgm: a VGM log's two YM2610 chips share one variant"},
        {"option crystal 7000000", "a.vgm: a VGM log's two YM2610 chips share one clock"},
        {"device opnb\noption base 1C", "a.vgm: a VGM log has room for two YM2610 chips"},
    };
    command_result result = command_run("printf 'device opnb\ndevice opnb\noption base "
                                        "18\n%s\nwait 1\n' | moonsound render - -o a.vgm",
                                        cases[_i][0]);
    ck_assert_int_eq(result.status, 2);
    ck_assert_msg(strstr(result.err, cases[_i][1]), "%s", result.err);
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
    tcase_add_test(tests, several_devices_are_kept_exactly);
    tcase_add_test(tests, a_reset_silences_the_opn_devices_and_clears_them);
    tcase_add_loop_test(tests, what_a_header_cannot_say_is_refused, 0, 3);
    return run_case("vgm recorder", tests);
}
