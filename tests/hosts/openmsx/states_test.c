/* The cartridge in openMSX's saved states. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/hosts/openmsx/probe.h"
#include "tests/hosts/openmsx/recording.h"

#define SAVE "boot; savestate"
#define LOAD "safely loadstate"
#define AFRESH "the cartridge starts afresh: "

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

START_TEST(has_the_documented_layout_and_loads_from_the_command_line)
{
    session_expect(PROBE,
                   SAVE
                   "; binary scan [debug read_block {plugin-irq RAM} 0 46] a7ciiwa9cia8 "
                   "tag end format size time name nul length state\n"
                   "say $tag $end $format [expr {$size >> 17}] [expr {abs($time / 3436363200.0 - "
                   "[machine_info time]) < 1e-6}] $name $nul [expr {$size - $length}] $state",
                   "MSXPLUG 26 2 1 1 moonsound 0 14 MSXSTATE\n");
    command_write_file("go.tcl", "scenario {wait 0.1; record_for 1 a.wav; say [count_boots]}");
    command_result result =
        command_run(BRIDGED " -savestate .openMSX/savestates/quicksave.oms -script '%s' "
                            "-script go.tcl 3>&1 >&2",
                    SOURCE_DIR "/tests/hosts/openmsx/prelude.tcl");
    ck_assert_str_eq(result.out, "2\n");
    expect_sine("a.wav");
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

static const char *const stored[] = {"v1", "v2-reset", "v2-mapper"};

/* The fingerprint is what states/save.tcl said when it made each state. From openMSX 21.0 the time
 * does not restart at a reset, so it is counted from the ticks that it had at the save. */
START_TEST(a_stored_state_goes_on_to_the_cycle)
{
    char body[512];
    snprintf(body, sizeof body,
             "safely load_stored %s\n"
             "set origin [expr {[machine_info time] - 17181816960 / 3436363200.0}]\n"
             "wait 1; say [fingerprint $origin] [debug size {plugin-latch regs}]\n"
             "record_for 1 a.wav; say [count_boots]",
             stored[_i]);
    command_result result = session_expect(ZERO_ROM, body, "6.00000307302 6184 17424 80 4\n2\n");
    ck_assert_ptr_null(strstr(result.err, AFRESH));
    expect_sine("a.wav");
}
END_TEST

/* It holds a C4 of the string section, beside the probe's sine on the left. */
START_TEST(a_state_of_the_first_free_rom_goes_on)
{
    command_result result =
        session_expect(BRIDGED,
                       "safely load_stored v2-free-rom; wait 0.1; record_for 1 a.wav\n"
                       "say [regexp {wave1: key on, tone 53 \\(string section with swell 2, C4\\)} "
                       "[moonsound status]] "
                       "[count_boots]",
                       "1 2\n");
    ck_assert_ptr_null(strstr(result.err, AFRESH));
    recording sound = recording_read("a.wav");
    ck_assert_double_gt(recording_level(&sound, RIGHT), -45);
    free(sound.frames);
}
END_TEST

/* Each state is loaded over a cartridge that sounds, and has counted a boot. */
static const char load_refused_states[] =
    "boot\n"
    "foreach {name address value} {tag 0 0 newer 8 3 size 15 255 name 24 27 length 37 1 ram 50000 "
    "90} {\n"
    "    set damage [list apply [list args [list debug write {plugin-irq RAM} $address $value]]]\n"
    "    trace add execution ::plugin_bridge::store_state leave $damage; savestate $name\n"
    "    trace remove execution ::plugin_bridge::store_state leave $damage\n"
    "}\n"
    "trace add execution ::plugin_bridge::tell_user enter {apply {{command args} {\n"
    "    if {[regexp {afresh: (.*)} [lindex $command 1] -> reason]} {say $reason}}}}\n"
    "set case -1; foreach name {without ran_on larger tag newer size name length ram} {\n"
    "    safely loadstate $name; record_for 0.2 [incr case].wav; say [count_boots]\n"
    "}\n"
    "safely load_stored v1; record_for 0.2 9.wav; say [count_boots]";

START_TEST(a_refused_state_gives_the_reason_and_a_fresh_cartridge)
{
    static const char *const reasons[] = {"this machine was saved without it\n1\n",
                                          "this machine has run on without it\n1\n",
                                          "256",
                                          "this machine was saved without it\n1\n",
                                          "a newer moonsound saved this machine\n1\n",
                                          "its state in this machine is damaged\n1\n",
                                          "saved with ?oonsound, not with moonsound;",
                                          "its state in this machine is damaged\n1\n",
                                          "moonsound: the state is damaged",
                                          "saved with the ROM"};
    enum { COUNT = sizeof reasons / sizeof *reasons };
    session_expect(BRIDGED " --sram 256 " PROBE_ROM, SAVE " larger", "");
    session_expect("openmsx " PROBE_ROM, SAVE " without;" LOAD " larger; wait 1; savestate ran_on",
                   "");
    command_result result = session_run(PROBE, load_refused_states);
    const char *rest = result.out;
    for (size_t i = 0; i < COUNT; i++) {
        rest = strstr(rest, reasons[i]);
        ck_assert_msg(rest, "no '%s' in %s", reasons[i], result.out);
        rest += strlen(reasons[i]);
    }
    ck_assert_int_eq(count_occurrences(result.out, "\n1\n"), COUNT);
    ck_assert_int_eq(count_occurrences(result.err, AFRESH), COUNT);
    expect_in_each(COUNT, expect_silence);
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
    tcase_add_test(tests, has_the_documented_layout_and_loads_from_the_command_line);
    tcase_add_loop_test(tests, a_stored_state_goes_on_to_the_cycle, 0,
                        sizeof stored / sizeof *stored);
    if (access(BUILD_DIR "/data/moonsound-free.rom", R_OK) == 0)
        tcase_add_test(tests, a_state_of_the_first_free_rom_goes_on);
    tcase_add_test(tests, each_machine_keeps_its_own_cartridge);
    tcase_add_test(tests, a_refused_state_gives_the_reason_and_a_fresh_cartridge);
    tcase_add_test(tests, a_saved_state_is_quiet_without_the_bridge);
    return run_sessions("states", tests);
}
