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

START_TEST(each_place_comes_once_for_each_file)
{
    write_faulty_trace();
    command_write_file("good", "pace 100\n" UNLOCK "in C4\n");
    command_expect("moonsound check good", 0, "02\n", "");
    command_expect("moonsound check t - good < t", 1, "02\n",
                   "t:2: " LOCKED "\nt:3: " LOCKED " (2 times)\nt:8: " BUSY "\n"
                   "<stdin>:2: " LOCKED "\n<stdin>:3: " LOCKED " (2 times)\n<stdin>:8: " BUSY "\n");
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
                   "moonsound check a.vgm --allow no-tone 2>&1 | grep -v YRW801 | sed 's/ .* / /'",
                   0, "a.vgm:1:01.500: [memory-mode-on]\n", "");
}
END_TEST

#define FAULTS "'" SOURCE_DIR "/tests/hosts/cli/faults/'"
#define PLACES_AND_TAGS " 2>&1 >/dev/null | grep remark: | sed 's/: remark: .* \\[/ [/' | xargs"

static const char *const remarks[][2] = {
    {"cp " FAULTS "octave-8.trace t", "t:9 [octave]\n"},
    {"cp " FAULTS "test-registers.trace t",
     "t:6 [test-register] t:8 [test-register] t:10 [test-register]\n"},
    {"cp " FAULTS "memory-type-1.trace t", "t:6 [memory-type]\n"},
    {"cp " FAULTS "forbidden-reads.trace t", "t:3 [forbidden-read] t:9 [forbidden-read]\n"},
    {"cp " FAULTS "adpcm-a-bank.trace t", "t:13 [adpcm-bank]\n"},
    {"cp " FAULTS "no-device.bas t", "t:20 [no-device]\n"},
    {"printf 'device opn2c\\npace 200\\nout 14 2C\\nout 15 00 10' > t", "t:4 [test-register]\n"},
    {"echo '1 OUT 198,5:OUT 197,3:OUT 196,1:OUT 197,32:OUT 126,104:OUT 127,128' > t",
     "t:1 [no-tone]\n"},
    {"echo '1 OUT 198,5:OUT 197,3:FOR I=1 TO 4:READ R,V:OUT 126,R:OUT 127,V:NEXT:"
     "DATA 2,16,32,1,8,128,104,128' > t",
     "t:1 [no-tone]\n"},
};

START_TEST(a_remark_counts_only_when_strict)
{
    command_expect(remarks[_i][0], 0, "", "");
    command_expect("moonsound check t" PLACES_AND_TAGS, 0, remarks[_i][1], "");
    ck_assert_int_eq(command_run("moonsound check t").status, 0);
    ck_assert_int_eq(command_run("moonsound check t --strict").status, 1);
    ck_assert_int_eq(command_run("moonsound check t --strict --allow "
                                 "$(moonsound check t 2>&1 | sed -n '$s/.*\\[\\(.*\\)].*/\\1/p')")
                         .status,
                     0);
}
END_TEST

START_TEST(a_frequent_fault_hides_no_other)
{
    command_expect("(echo pace 100; yes out 7E 02 | head -n 500; printf '" UNLOCK
                   "pace 1\\nout 7E 02\\nin 7F 20') > t;"
                   "moonsound check t 2> log; wc -l < log; tail -n 2 log",
                   0, "11\nt:11: " LOCKED " (and 490 more at other places)\nt:506: " BUSY "\n", "");
}
END_TEST

START_TEST(a_subroutine_names_its_caller)
{
    command_write_file(
        "p", "0 GOSUB 30\n10 GOSUB 30:GOSUB 30:END\n30 GOSUB 40:RETURN\n40 OUT &H7E,8:RETURN\n");
    command_expect("moonsound check p", 1, "",
                   "p:40: " LOCKED " (from line 0)\np:40: " LOCKED " (from line 10) (2 times)\n");
}
END_TEST

START_TEST(an_r800_may_write_85_cycles_after_selecting)
{
    command_expect("moonsound check --strict " FAULTS "busy-r800.trace", 0, "", "");
    command_write_file("t", "pace 100\n" UNLOCK
                            "pace 85\nout 7E 50\nout 7F 01\npace 84\nout 7E 51\nout 7F 01\n");
    command_expect("moonsound check t 2>&1 | cut -d, -f1", 0,
                   "t:8: this write comes 3 cycles early\nt:9: this write comes 4 cycles early\n",
                   "");
}
END_TEST

#define ADVICE(fitted, needed)                                                                     \
    "p: the program plays samples from beyond the " #fitted                                        \
    " KiB of sample RAM, so they are missing; use --sram " #needed "\n"

START_TEST(missing_ram_gets_one_line_with_the_size_that_would_do)
{
    command_expect("cp " FAULTS "beyond-sram.bas p; moonsound render p -o a.raw", 0, "",
                   ADVICE(128, 512));
    command_expect("SDL_AUDIODRIVER=dummy moonsound play p --sram 256 --seconds 0.7", 0, "",
                   ADVICE(256, 512));
    command_expect("moonsound check p 2>&1 | grep -e --sram", 0, ADVICE(128, 512), "");
    command_expect("moonsound render p -o b.raw --sram 512 && ! cmp -s a.raw b.raw", 0, "", "");
    /* A later sample at 576 KiB is uploaded before the first is played. */
    command_expect(
        "echo '25 FOR I=1 TO 4:READ R,V:OUT 126,R:OUT 127,V:NEXT:OUT 126,6:"
        "FOR I=1 TO 300:OUT 127,1:NEXT:DATA 2,17,3,41,4,0,5,0' >> p; moonsound render p -o a.raw",
        0, "", ADVICE(128, 640));
}
END_TEST

START_TEST(a_size_probe_draws_no_advice)
{
    command_result result = command_run(
        "cat '%s/examples/basic/'ramsize.bas | moonsound render - -o a.raw", SOURCE_DIR);
    ck_assert_ptr_nonnull(strstr(result.out, "128"));
    ck_assert_str_eq(result.err, "");
}
END_TEST

START_TEST(a_listener_hears_of_ports_with_no_device)
{
    command_expect("cp " FAULTS "no-device.bas p; moonsound render p -o a.raw", 0, "",
                   "p: no device has the ports that the program writes to: C0h, C1h; --option "
                   "base=C0,7E would put one there\n");
    command_expect("moonsound render p -o b.raw --option base=C0,7E && ! cmp -s a.raw b.raw", 0, "",
                   "");
    command_expect("echo out 15 00 | moonsound render - -o a.raw 2>&1 | cut -d';' -f2", 0,
                   " --device opn2c would put one there\n", "");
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
    tcase_add_test(tests, each_place_comes_once_for_each_file);
    ADD_TABLE_TEST(tests, a_remark_counts_only_when_strict, remarks);
    tcase_add_test(tests, a_frequent_fault_hides_no_other);
    tcase_add_test(tests, a_subroutine_names_its_caller);
    tcase_add_test(tests, an_r800_may_write_85_cycles_after_selecting);
    tcase_add_test(tests, missing_ram_gets_one_line_with_the_size_that_would_do);
    tcase_add_test(tests, a_size_probe_draws_no_advice);
    tcase_add_test(tests, a_listener_hears_of_ports_with_no_device);
    tcase_add_test(tests, allowed_tags_are_silent);
    tcase_add_test(tests, a_run_that_is_cut_short_still_warns);
    tcase_add_test(tests, what_is_still_open_is_judged_at_the_end);
    tcase_add_test(tests, a_recordings_set_up_writes_need_no_time);
    tcase_add_test(tests, a_log_has_times_and_no_timing_warnings);
    tcase_add_test(tests, explain_gives_each_access_a_line);
    return run_case("check", tests);
}
