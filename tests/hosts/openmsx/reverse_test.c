/* The cartridge in openMSX's reverse, and over a long time. */
#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <string.h>

#include "tests/hosts/openmsx/probe.h"

START_TEST(goes_back_to_the_cycle)
{
    session_expect(PROBE,
                   "boot; wait 4; set then [status current]; wait 1; set first [fingerprint]\n"
                   "foreach step {{} {reverse truncatereplay}} {\n"
                   "    safely reverse goto $then; eval $step; say [status status]\n"
                   "    wait 1; say [expr {[fingerprint] eq $first}]\n"
                   "}",
                   "replaying\n1\nenabled\n1\n");
}
END_TEST

START_TEST(going_back_undoes_notes_and_sample_ram)
{
    session_expect(
        PROBE,
        "boot; wait 2; end_note\n"
        "foreach {register value} {2 1 3 0x20 4 0 5 0 6 40} {put 0x7E $register $value}\n"
        "wait 2; safely reverse goback 3.9; record_for 1 replayed.wav\n"
        "reverse truncatereplay; wait 3; safely go_back_one_step\n"
        "reverse truncatereplay; record_for 1 live.wav; say [count_boots]",
        "2\n");
    expect_sine("replayed.wav");
    expect_sine("live.wav");
}
END_TEST

/* The times reach from the demo's start into its tune. */
START_TEST(going_back_in_the_demo_leads_to_the_same_state)
{
    session_expect(
        BRIDGED " " DEMO_ROM,
        "proc state_at {time} {\n"
        "    wait [expr {$time - [status current]}]; store_machine [machine] [pwd]/a.oms\n"
        "    debug read_block {plugin-irq RAM} 0 200000}\n"
        "wait 4; set first [state_at 12]\n"
        "foreach time {9 5 4.6 4.4} {\n"
        "    safely reverse goto $time; reverse truncatereplay\n"
        "    say [string equal $first [state_at 12]]}",
        "1\n1\n1\n1\n");
}
END_TEST

static const char *const ways_forwards[] = {"safely reverse goto 7.5", "wait 3",
                                            "safely go_forward_one_step; safely reverse goto 100"};

/* The last step goes back into what has been replayed. */
START_TEST(going_forwards_does_them_again)
{
    char body[512];
    snprintf(body, sizeof body,
             "boot; wait 2; end_note; wait 2; safely reverse goback 3; %s; wait 3\n"
             "say [status status] [keeps_time]; record_for 0.2 a.wav\n"
             "safely reverse goto 6; reverse truncatereplay; record_for 2 b.wav",
             ways_forwards[_i]);
    session_expect(PROBE, body, "enabled 1\n");
    expect_silence("a.wav");
    expect_sine("b.wav");
}
END_TEST

START_TEST(sounds_right_after_each_journey)
{
    session_expect(
        PROBE,
        "boot; each_case {\n"
        "    {reset; boot; wait 1; safely reverse goto 0; boot}\n"
        "    {set ::fastforward on; wait 3; set ::fastforward off; wait 2; safely reverse goback "
        "3}\n"
        "    {wait 3; safely reverse goback 2; savestate; wait 1; safely loadstate; wait 2\n"
        "        safely reverse_prev}\n"
        "    {reverse stop; wait 1; reverse start; wait 2\n"
        "        safely reverse goback 9}\n"
        "    {wait 3; safely reverse goback 2; wait 0.1; keymatrixdown 8 1; keymatrixup 8 1\n"
        "        wait 0.01}\n"
        "    {set ::pause on; safely reverse goback 0; set ::pause off; wait 0.1}\n"
        "    {wait 1; catch {safely reverse goto nowhere}; catch {safely reverse loadreplay "
        "none}}\n"
        "} {record_for 1 $case.wav; wait 3; lappend ::kept [keeps_time]}; say $::kept",
        "1 1 1 1 1 1 1\n");
    expect_in_each(7, expect_sine);
}
END_TEST

START_TEST(a_loaded_replay_plays_without_the_cartridge)
{
    command_result result =
        session_expect(PROBE,
                       "boot; wait 2; reverse savereplay r; safely reverse loadreplay -goto 5 r\n"
                       "record_for 1 a.wav; say [status status]",
                       "replaying\n");
    ck_assert_int_eq(count_occurrences(result.err, "a replay cannot run with it"), 1);
    expect_sine("a.wav");
}
END_TEST

/* The recording is too long to hold in memory. */
static void expect_long_sine(const char *path, double seconds)
{
    enum { BLOCK = 4096 };
    SF_INFO info = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    ck_assert_ptr_nonnull(file);
    double block[BLOCK][2], last = 0, before = 0, roughness = 0, cycles = 0;
    double factor = 2 * cos(2 * M_PI * SINE_HERTZ / info.samplerate);
    for (sf_count_t count, seen = 0; (count = sf_readf_double(file, *block, BLOCK)) > 0;)
        for (sf_count_t i = 0; i < count; i++, seen++) {
            if (seen > BLOCK)
                roughness = fmax(roughness, fabs(block[i][0] - factor * last + before));
            cycles += last < 0 && block[i][0] >= 0;
            before = last;
            last = block[i][0];
        }
    sf_close(file);
    ck_assert_double_lt(roughness, MAX_ROUGHNESS);
    /* From 20.0, openMSX drops the last incomplete block of 1024 frames. */
    double length = (double)info.frames / info.samplerate;
    ck_assert_double_eq_tol(length, seconds, 1024.0 / info.samplerate);
    ck_assert_double_eq_tol(cycles, length * SINE_HERTZ, 2);
}

/* The timer is slowed to 256 steps for the test's speed, and the VDP's interrupt is off. */
START_TEST(ten_minutes_have_no_drift_or_click_and_a_bounded_history)
{
    char body[512];
    snprintf(body, sizeof body,
             "boot; put 0xC4 2 0; vdpreg 1 [expr {[vdpreg 1] & ~32}]; wait 0.1; poke16 0xC006 0\n"
             "record_for 600 a.wav; say [expr {abs([peek16 0xC006] - %f) < 1}]\n"
             "say [expr {[status end] - [status begin] < 330}]\n"
             "safely reverse goback 2; say [status status]",
             600 * TIMER_HERTZ * 12 / 256);
    session_expect(PROBE, body, "1\n1\nreplaying\n");
    expect_long_sine("a.wav", 600);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("reverse");
    tcase_add_test(tests, goes_back_to_the_cycle);
    tcase_add_test(tests, going_back_undoes_notes_and_sample_ram);
    tcase_add_test(tests, going_back_in_the_demo_leads_to_the_same_state);
    tcase_add_loop_test(tests, going_forwards_does_them_again, 0,
                        sizeof ways_forwards / sizeof *ways_forwards);
    tcase_add_test(tests, sounds_right_after_each_journey);
    tcase_add_test(tests, a_loaded_replay_plays_without_the_cartridge);
    tcase_add_test(tests, ten_minutes_have_no_drift_or_click_and_a_bounded_history);
    return run_sessions("reverse", tests);
}
