/* check and --explain, with the real MoonSound. */
#include "tests/hosts/cli/probe.h"

#define LOCKED                                                                                     \
    "a write to the wave part is ignored while NEW2 = 0; first write 3 to FM register 105h (OUT "  \
    "&HC6,5:OUT &HC5,3) [locked]"
#define BUSY                                                                                       \
    "this read comes 87 cycles early, while the chip is busy; wait until bit 0 of the status is "  \
    "clear [busy]"
#define UNLOCK "out C6 05\nout C5 03\n"

static void write_faulty_trace(void)
{
    command_write_file("t", "pace 100\nout 7E 68\nout 7F 80 80\n" UNLOCK
                            "pace 1\nout 7E 02\nin 7F 20\n");
}

START_TEST(each_kind_comes_once_for_each_file)
{
    write_faulty_trace();
    command_write_file("good", "pace 100\n" UNLOCK "in C4\n");
    command_expect("moonsound check good", 0, "02\n", "");
    command_expect("moonsound check t - good < t", 1, "02\n",
                   "t:2: " LOCKED " (3 times)\nt:8: " BUSY "\n"
                   "<stdin>:2: " LOCKED " (3 times)\n<stdin>:8: " BUSY "\n");
    command_expect("moonsound run t", 0, "", "");
}
END_TEST

START_TEST(allowed_tags_are_silent)
{
    write_faulty_trace();
    command_expect("moonsound check t --allow locked", 1, "", "t:8: " BUSY "\n");
    command_expect("moonsound check t --allow timer-irq,busy --allow locked", 0, "", "");
}
END_TEST

START_TEST(a_run_that_is_cut_short_still_warns)
{
    command_write_file("p", "10 OUT &H7E,8:PRINT \"go\"\n20 A$=INKEY$:GOTO 20\n");
    command_expect("moonsound check p --seconds 0.1", 1, "go\n", "p:10: " LOCKED "\n");
    command_expect("mkfifo keys text; moonsound check p <> keys > text & read line < text; "
                   "kill -INT $!; wait $!",
                   130, "", "p:10: " LOCKED "\n");
}
END_TEST

START_TEST(what_is_still_open_is_judged_at_the_end)
{
    command_write_file("t", "pace 100\n" UNLOCK "out 7E 02\nout 7F 01\nout 7E 03\nout 7F 30\n"
                            "out 7E 05\nout 7F 00\nout 7E 06\nout 7F 55\n");
    command_expect("moonsound check t 2>&1 | sed 's/ .* / /'", 0, "t:11: [no-memory]\n", "");
}
END_TEST

START_TEST(a_recordings_set_up_writes_need_no_time)
{
    command_write_file("t", "# The state so far.\nout 7E 02\n" UNLOCK "# The program goes on.\n"
                            "pace 1\nwait 100\nout 7E 02\nin 7F 20\n");
    command_expect("moonsound check t", 1, "", "t:2: " LOCKED "\nt:9: " BUSY "\n");
}
END_TEST

START_TEST(a_log_has_times_and_no_timing_warnings)
{
    command_write_file("t", UNLOCK
                       "out 7E 02\nout 7F 01\nwait 61500ms\nout 7E 68\nout 7F 80\nwait 1ms\n");
    command_expect("moonsound check t --record a.vgm 2>&1 | grep -q busy && "
                   "moonsound check a.vgm 2>&1 | grep -v YRW801 | sed 's/ .* / /'",
                   0, "a.vgm:1:01.500: [memory-mode-on]\n", "");
}
END_TEST

START_TEST(explain_gives_each_access_a_line)
{
    command_write_file("t", "device moonsound\ndevice probe\npace 1ms\n" UNLOCK
                            "in 10\nout 20 01\nreset\n");
    command_expect("moonsound run --explain t", 0,
                   "   0.000000  out C6 05  select FM register 105h (mode)\n"
                   "   0.001000  out C5 03  mode: OPL3, wave part unlocked\n"
                   "   0.002000  in  10 00  probe\n00\n"
                   "   0.003000  out 20 01  no device has this port\n"
                   "   0.004000  reset\n",
                   "");
}
END_TEST

int main(void)
{
    TCase *tests = probe_case();
    tcase_add_test(tests, each_kind_comes_once_for_each_file);
    tcase_add_test(tests, allowed_tags_are_silent);
    tcase_add_test(tests, a_run_that_is_cut_short_still_warns);
    tcase_add_test(tests, what_is_still_open_is_judged_at_the_end);
    tcase_add_test(tests, a_recordings_set_up_writes_need_no_time);
    tcase_add_test(tests, a_log_has_times_and_no_timing_warnings);
    tcase_add_test(tests, explain_gives_each_access_a_line);
    return run_case("check", tests);
}
