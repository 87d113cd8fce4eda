/* The command with the OPNs, alone and beside a MoonSound. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"

#define ALL_THREE "--device moonsound --device opn2c --option base=20 --device opnb"

/* A note on the MoonSound's fm1, the opn2c's fm1 and the opnb's ssg1. */
static void write_trio(void)
{
    command_write_file("t", "pace 30us\n"
                            "out C4 63\nout C5 F0\nout C4 A0\nout C5 46\nout C4 B0\nout C5 32\n"
                            "out 20 5C\nout 21 1F\nout 20 3C\nout 21 01\nout 20 A4\nout 21 24\n"
                            "out 20 A0\nout 21 0E\nout 20 28\nout 21 80\n"
                            "out 14 00\nout 15 80\nout 14 07\nout 15 3E\nout 14 08\nout 15 0C\n"
                            "pace 0\nwait 99.35ms\n");
}

START_TEST(only_the_named_devices_are_on_the_bus)
{
    command_write_file("t",
                       "device moonsound\ndevice opn2c\noption base 20\nin C4\nin 20\nin 14\n");
    command_expect("moonsound run t --device opnb --device opn2c", 0, "FF\n00\n00\n",
                   "t: it asks for a device that is left out; add --device moonsound to have it\n");
    command_expect(
        "printf 'device opnb\\ndevice opnb' | moonsound run - --device opnb", 0, "",
        "<stdin>: it asks for a device that is left out; add another --device opnb to have it\n");
}
END_TEST

START_TEST(pitches_and_periods_are_those_of_the_crystal)
{
    command_write_file("t", "device opnb\noption crystal 4000000\npace 1ms\nout 14 26\nout 15 FF\n"
                            "out 14 01\nout 15 01\nout 14 00\nout 15 1C\nout 14 07\nout 15 3E\n"
                            "out 14 08\nout 15 0F\nwait 1s\n");
    command_expect("moonsound run t --explain | grep -o 'every.*\\|period 284.*'", 0,
                   "every 576 microseconds\nperiod 284 (220 Hz)\n", "");
    command_expect("moonsound render t -o a.svg && grep -o '>A[0-9]<' a.svg | sort -u", 0, ">A3<\n",
                   "");
}
END_TEST

/* ADPCM-A channel 1 plays 128 pages, for 3.54 s, from a memory that is not there. */
START_TEST(wait_outlasts_a_sample_and_no_memory_is_silent)
{
    command_write_file("b", "1 FOR I=1 TO 4:READ R,V:OUT 22,R:OUT 23,V:NEXT\n"
                            "2 TIME=0:WAIT 22,1:PRINT TIME:WAIT 22,2\n"
                            "3 DATA 1,63,8,&HDF,&H20,127,0,1\n");
    command_result result = command_run("moonsound render b --device opnb --tap fm -o a.raw");
    ck_assert_str_eq(result.out, " 177 \n");
    ck_assert(strstr(result.err, "b:2: WAIT can never be met"));
    command_expect(
        "od -An -v -td2 -w2 a.raw | awk '$1 * $1 > 1024 { exit 1 } END { print (NR > 400000) }'", 0,
        "1\n", "");
}
END_TEST

START_TEST(a_log_follows_its_devices_to_other_ports)
{
    write_trio();
    command_expect(
        "moonsound render t -o a.vgm " ALL_THREE " && moonsound render a.vgm -o a.raw &&"
        "moonsound render a.vgm -o b.raw --device opnb --option base=14 --device opn2c "
        "--option base=30 --device moonsound --option base=A0,50 && cmp a.raw b.raw &&"
        "moonsound check a.vgm --explain --device opnb | grep -c 'out 1[89]'",
        0, "6\n",
        "a.vgm: it asks for a device that is left out; add --device moonsound to have it\n");
}
END_TEST

static const char *const misuses[][2] = {
    {"moonsound run t --device opn2c --device opnb",
     "t: port clash: opnb needs port 14h, which opn2c already has; move or remove one of them. Its "
     "base is 14: set another with --option base=VALUE after its --device, or with 'option base "
     "VALUE' in a trace\n"},
    {"moonsound run t --device opnb --option rom-b=none",
     "t: --option rom-b: none: cannot read the ROM: No such file or directory\n"},
    {"moonsound render t -o - --tap drums " ALL_THREE,
     "t: none of its devices has a stream 'drums'; they have mix, fm, wave, ssg\n"},
    {"moonsound render t -o - --solo 1:dac " ALL_THREE,
     "moonsound: --solo: there is no voice '1:dac'; choose from moonsound: fm1-18, wave1-24; "
     "opn2c: fm1-6, dac1; opnb: fm1-6, ssg1-3, adpcma1-6, adpcmb1\n"},
};

START_TEST(explains_misuse)
{
    command_write_file("t", "wait 1\n");
    command_expect(misuses[_i][0], 2, "", misuses[_i][1]);
}
END_TEST

START_TEST(a_tap_is_that_of_the_devices_that_have_it)
{
    write_trio();
    command_expect("moonsound render t --tap ssg -o all.wav --stems d " ALL_THREE " && "
                   "moonsound render t --tap ssg -o one.wav --device moonsound --device opnb && "
                   "cmp all.wav one.wav && cmp all.wav d/3-ssg1.wav && echo d/* && "
                   "od -An -tu4 -j24 -N4 all.wav && od -An -tu4 -j40 -N4 all.wav",
                   0, "d/3-ssg1.wav\n     250000\n     100008\n", "");
}
END_TEST

START_TEST(a_flac_header_has_the_nearest_rate_that_it_can_hold)
{
    command_write_file("t", "device opnb\noption crystal 7670454\nwait 10ms\n");
    command_result run = command_run("moonsound render t --tap ssg -o a.flac && cat a.flac");
    ck_assert_int_eq(run.status, 0);
    const uint8_t *rate = (const uint8_t *)run.out + 18;
    ck_assert_int_eq(rate[0] << 12 | rate[1] << 4 | rate[2] >> 4, 239700);
    command_expect(
        "moonsound render t --rate 768000 -o a.flac", 2, "",
        "a.flac: FLAC holds rates up to 655350 Hz; lower it with --rate, or write .wav\n");
}
END_TEST

START_TEST(a_shared_name_counts_for_all_unless_it_is_narrowed)
{
    write_trio();
    command_expect("moonsound render t --stems a --solo fm1,3:ssg " ALL_THREE " && "
                   "moonsound render t --stems b --mute moonsound:all,3:ssg1 " ALL_THREE " && "
                   "cmp a/2-fm1.wav b/2-fm1.wav && echo a/* b/*",
                   0, "a/2-fm1.wav a/3-ssg1.wav a/fm1.wav b/2-fm1.wav\n", "");
}
END_TEST

START_TEST(a_recording_needs_no_flags)
{
    write_trio();
    command_expect("moonsound render t -o a.raw --record r " ALL_THREE " --option variant=b && "
                   "moonsound render r -o - | cmp - a.raw && grep -e ^device -e base -e variant r",
                   0,
                   "device moonsound\noption base C4,7E\ndevice opn2c\noption base 20\n"
                   "device opnb\noption base 14\noption variant b\n",
                   "");
}
END_TEST

START_TEST(each_device_has_its_own_warnings)
{
    command_write_file("t", "out 20 30\nout 21 1 2\nout 14 30\nout 15 1 2\n");
    command_result run = command_run("moonsound check t " ALL_THREE);
    ck_assert_int_eq(run.status, 1);
    ck_assert_ptr_nonnull(strstr(run.err, "t:2: device opn2c: "));
    ck_assert_ptr_nonnull(strstr(run.err, "t:4: device opnb: "));
}
END_TEST

START_TEST(a_level_that_the_dac_holds_does_not_ring_out)
{
    command_write_file("a.bas", "10 OUT &H14,&H2B:OUT &H15,128:OUT &H14,&H2A:OUT &H15,255\n");
    command_result run = command_run("moonsound render a.bas --device opn2c --tap fm -o -");
    size_t samples = run.out_size / sizeof(int16_t);
    ck_assert_uint_gt(samples, 2 * 55555 / 20);
    ck_assert_uint_lt(samples, 2 * 55555 / 10);
    ck_assert_int_eq(((const int16_t *)run.out)[samples - 1], 16 * 254);
}
END_TEST

START_TEST(a_missing_sample_file_is_mentioned_with_its_option)
{
    command_write_file("t", "device opnb\nout 16 00\nout 17 01\n");
    command_expect("moonsound run t", 0, "",
                   "t: the program plays from a ROM that opnb was not given; name its file with "
                   "the option 'rom-a', as in --option rom-a=FILE\n");
    command_expect("moonsound run t --option rom-a=t", 0, "", "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("devices");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, pitches_and_periods_are_those_of_the_crystal);
    tcase_add_test(tests, wait_outlasts_a_sample_and_no_memory_is_silent);
    tcase_add_test(tests, a_log_follows_its_devices_to_other_ports);
    tcase_add_test(tests, only_the_named_devices_are_on_the_bus);
    tcase_add_loop_test(tests, explains_misuse, 0, sizeof misuses / sizeof *misuses);
    tcase_add_test(tests, a_tap_is_that_of_the_devices_that_have_it);
    tcase_add_test(tests, a_flac_header_has_the_nearest_rate_that_it_can_hold);
    tcase_add_test(tests, a_shared_name_counts_for_all_unless_it_is_narrowed);
    tcase_add_test(tests, a_recording_needs_no_flags);
    tcase_add_test(tests, each_device_has_its_own_warnings);
    tcase_add_test(tests, a_level_that_the_dac_holds_does_not_ring_out);
    tcase_add_test(tests, a_missing_sample_file_is_mentioned_with_its_option);
    return run_case("devices", tests);
}
