/* The bridge, as probe.asm sees it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/hosts/openmsx/probe.h"
#include "tests/hosts/openmsx/recording.h"

START_TEST(reads_every_byte_value_and_times_accesses_to_the_cycle_also_after_a_reset)
{
    session_expect(PROBE,
                   "foreach pass {1 2} {\n"
                   "    boot; binary scan [debug read_block memory 0xC002 4] c* reads\n"
                   "    say [right_echoes] $reads\n"
                   "    wait 0.01234; reset\n"
                   "}",
                   "256 2 0 2 0\n256 2 0 2 0\n");
}
END_TEST

/* The first status is 2 only after a reset, and the boots are counted in sample RAM. */
START_TEST(reset_keeps_ram_and_power_clears_it)
{
    command_drop_free_rom();
    command_result result =
        session_expect(PROBE,
                       "proc report {} {boot; say [peek 0xC000] [peek 0xC001]}\n"
                       "report; reset; report; set ::power off; set ::power on; report\n"
                       "reset; report; safely machine C-BIOS_MSX1; cart {" BUILD_DIR
                       "/tests/hosts/openmsx/probe.rom}; report; reset; report",
                       "2 1\n2 2\n2 1\n2 2\n2 1\n2 2\n");
    ck_assert_int_eq(count_occurrences(result.err, "moonsound:"), 1);
    ck_assert_int_eq(count_occurrences(result.err, "which was not found"), 1);
}
END_TEST

/* The probe's own sine is on the left only. */
START_TEST(the_stand_in_is_announced_and_heard)
{
    command_result result = session_expect(
        PROBE,
        "boot; foreach {register value} {0x68 0 0x20 0 0x38 0x10 0x08 0x10 0x50 1 0x68 0x80} {\n"
        "    debug write ioports 0x7E $register; wait 0.001\n"
        "    debug write ioports 0x7F $value; wait 0.001\n"
        "}; record_for 0.5 a.wav; say [regexp -line {^rom: .*/moonsound-free.rom$} [moonsound "
        "status]]",
        "1\n");
    ck_assert_int_eq(count_occurrences(result.err, "moonsound:"), 1);
    ck_assert_int_eq(count_occurrences(result.err, "come from a free stand-in"), 1);
    recording sound = recording_read("a.wav");
    ck_assert_double_gt(recording_level(&sound, RIGHT), -45);
    free(sound.frames);
}
END_TEST

START_TEST(a_new_start_ends_the_sound_and_the_interrupt)
{
    session_expect(
        PROBE,
        "proc jam {} {boot; poke 0xFD9A 0xC9; wait 0.1; say [debug probe read plugin-irq.IRQ]}\n"
        "each_case {\n"
        "    {jam; reset}\n"
        "    {jam; set ::power off; set ::power on}\n"
        "    {jam; safely machine C-BIOS_MSX1}\n"
        "} {wait 0.5; say [debug probe read plugin-irq.IRQ]; record_for 0.5 $case.wav}",
        "1\n0\n1\n0\n1\n0\n");
    expect_in_each(3, expect_silence);
}
END_TEST

/* At another speed, starting to record restarts the ring. */
START_TEST(sound_and_interrupts_run_on_after_each_event)
{
    session_expect(
        PROBE,
        "each_case {\n"
        "    boot\n"
        "    {reset; boot}\n"
        "    {set ::power off; set ::power on; boot}\n"
        "    {set ::speed 250; wait 1}\n"
        "    {set ::speed 30; wait 0.5; set ::speed 100}\n"
        "    {set ::fastforward on; wait 1; set ::fastforward off}\n"
        "    {set ::pause on; after realtime 0.05 resume; yield; set ::pause off}\n"
        "    {after time 2 savestate}\n"
        "    {savestate; wait 0.3; safely loadstate; boot}\n"
        "    {set first [machine]; set other [create_machine]; ${other}::load_machine C-BIOS_MSX1\n"
        "        activate_machine $other; boot; activate_machine $first; boot; reset; boot}\n"
        "    {ext scc; ext audio; remove_extension scc}\n"
        "} {lappend ::kept [keeps_time]; record_for 3 $case.wav}; say $::kept",
        "1 1 1 1 1 1 1 1 1 1 1\n");
    expect_in_each(11, expect_sine);
}
END_TEST

static const char *const removals[][2] = {
    {"remove_extension [lsearch -inline [list_extensions] *plugin*]", "its extension was removed"},
    {"ext own", "port 7Eh is taken by Own"},
};

START_TEST(says_when_the_cartridge_goes_out)
{
    char body[256];
    snprintf(body, sizeof body, "boot; %s; wait 0.1; say [expr {[interrupt_rate] < 100}]",
             removals[_i][0]);
    session_install_own_moonsound(128);
    command_result result = session_expect(PROBE, body, "1\n"); /* the VDP's remain */
    ck_assert_int_eq(count_occurrences(result.err, removals[_i][1]), 1);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("bridge");
    tcase_add_test(tests,
                   reads_every_byte_value_and_times_accesses_to_the_cycle_also_after_a_reset);
    tcase_add_test(tests, reset_keeps_ram_and_power_clears_it);
    if (access(BUILD_DIR "/data/moonsound-free.rom", F_OK) == 0)
        tcase_add_test(tests, the_stand_in_is_announced_and_heard);
    tcase_add_test(tests, a_new_start_ends_the_sound_and_the_interrupt);
    tcase_add_test(tests, sound_and_interrupts_run_on_after_each_event);
    tcase_add_loop_test(tests, says_when_the_cartridge_goes_out, 0,
                        sizeof removals / sizeof *removals);
    return run_sessions("bridge", tests);
}
