/* The cartridge in openMSX's saved states. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/hosts/openmsx/probe.h"

#define SAVE "boot; savestate"
#define LOAD "safely loadstate"
#define AFRESH "the cartridge starts afresh: "
/* Damages the stowed state on its way into the file. */
#define SAVE_WITH(address, value)                                                                  \
    "boot; trace add execution ::plugin_bridge::stow leave {apply {args {\n"                       \
    "debug write {plugin-irq RAM} " #address " " #value "}}}; savestate"

START_TEST(goes_on_to_the_cycle_also_in_a_new_process)
{
    command_result result =
        session_run(PROBE, "boot; count_boots; savestate; wait 1; say [fingerprint] 3\n"
                           "end_note; count_boots;" LOAD "; wait 1; set seen [fingerprint]\n"
                           "record_for 1 a.wav; say $seen [count_boots]");
    char *line = strndup(result.out, strcspn(result.out, "\n") + 1);
    ck_assert_str_eq(result.out + strlen(line), line);
    ck_assert_ptr_null(strstr(result.err, AFRESH));
    expect_sine("a.wav");
    session_expect(
        BRIDGED,
        LOAD "; wait 1; set seen [fingerprint]; record_for 1 b.wav; say $seen [count_boots]", line);
    expect_sine("b.wav");
    free(line);
}
END_TEST

START_TEST(loads_from_the_command_line)
{
    session_expect(PROBE, SAVE, "");
    command_write_file("go.tcl", "scenario {wait 0.1; record_for 1 a.wav; say [count_boots]}");
    command_result result =
        command_run(BRIDGED " -savestate .openMSX/savestates/quicksave.oms -script '%s' "
                            "-script go.tcl 3>&1 >&2",
                    SOURCE_DIR "/tests/hosts/openmsx/prelude.tcl");
    ck_assert_str_eq(result.out, "2\n");
    expect_sine("a.wav");
}
END_TEST

START_TEST(the_stored_header_is_as_documented)
{
    session_expect(
        PROBE,
        SAVE
        "; binary scan [debug read_block {plugin-irq RAM} 0 24] a7ciiw tag end format size time\n"
        "say $tag $end $format [expr {$size >> 17}] [expr {abs($time / 3436363200.0 - "
        "[machine_info time]) < 1e-6}]",
        "MSXPLUG 26 1 1 1\n");
}
END_TEST

START_TEST(each_machine_keeps_its_own_cartridge)
{
    session_expect(PROBE,
                   "boot; count_boots; set first [machine]; set other [create_machine]\n"
                   "${other}::load_machine C-BIOS_MSX1; safely activate_machine $other; boot\n"
                   "record_for 1 a.wav; safely activate_machine $first; record_for 1 b.wav\n"
                   "say [count_boots]",
                   "3\n");
    expect_silence("a.wav");
    expect_sine("b.wav");
}
END_TEST

static const struct {
    const char *start, *save, *save_in_plain_openmsx, *reason;
} refusals[] = {
    {"openmsx " PROBE_ROM, SAVE, NULL, AFRESH "this machine was saved without it"},
    {PROBE, SAVE, LOAD "; wait 1; savestate", AFRESH "this machine has run on without it"},
    {BRIDGED " --sram 256 " PROBE_ROM, SAVE, NULL, "256"},
    {"head -c 2097152 /dev/zero > a.rom; " BRIDGED " --rom a.rom " PROBE_ROM, SAVE, NULL,
     "saved with the ROM"},
    {PROBE, SAVE_WITH(0, 0), NULL, AFRESH "this machine was saved without it"},
    {PROBE, SAVE_WITH(8, 2), NULL, AFRESH "a newer moonsound saved this machine"},
    {PROBE, SAVE_WITH(15, 255), NULL, AFRESH "its state in this machine is damaged"},
    {PROBE, SAVE_WITH(50000, 90), NULL, "damaged"},
};

START_TEST(a_refused_state_gives_the_reason_and_a_fresh_cartridge)
{
    session_expect(refusals[_i].start, refusals[_i].save, "");
    if (refusals[_i].save_in_plain_openmsx)
        session_expect("openmsx", refusals[_i].save_in_plain_openmsx, "");
    command_result result =
        session_expect(PROBE, "boot;" LOAD "; record_for 0.2 a.wav; say [count_boots]", "1\n");
    ck_assert_int_eq(count_occurrences(result.err, AFRESH), 1);
    ck_assert_msg(strstr(result.err, refusals[_i].reason), "%.2000s", result.err);
    expect_silence("a.wav");
}
END_TEST

START_TEST(a_saved_state_is_quiet_without_the_bridge)
{
    session_expect(PROBE, "boot; poke 0xFD9A 0xC9; wait 0.1; savestate", "");
    session_expect("openmsx",
                   LOAD "; boot; say [debug probe read plugin-irq.IRQ]; record_for 1 a.wav", "0\n");
    expect_silence("a.wav");
    session_expect(BRIDGED, LOAD "; say [debug probe read plugin-irq.IRQ]", "1\n");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("states");
    tcase_add_test(tests, goes_on_to_the_cycle_also_in_a_new_process);
    tcase_add_test(tests, loads_from_the_command_line);
    tcase_add_test(tests, the_stored_header_is_as_documented);
    tcase_add_test(tests, each_machine_keeps_its_own_cartridge);
    tcase_add_loop_test(tests, a_refused_state_gives_the_reason_and_a_fresh_cartridge, 0,
                        sizeof refusals / sizeof *refusals);
    tcase_add_test(tests, a_saved_state_is_quiet_without_the_bridge);
    return run_sessions("states", tests);
}
