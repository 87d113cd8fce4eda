/* The demo cartridge, on our plugin and on openMSX's own MoonSound. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/hosts/openmsx/recording.h"
#include "tests/hosts/openmsx/session.h"

#define TICK_SECONDS (124 * 2736 / 33868800.0)
#define ROW_SECONDS (24 * TICK_SECONDS)

START_TEST(finds_the_chip_and_its_ram_and_takes_an_interrupt_per_timer_period)
{
    command_result result = session_run(
        BRIDGED " " DEMO_ROM,
        "boot; set found [list [peek 0xC000] [peek 0xC001] [peek 0xC005] [get_screen]]\n"
        "set before [peek16 0xC002]; wait 20; say [expr {[peek16 0xC002] - $before}] $found");
    char *rest;
    ck_assert_double_eq_tol(strtod(result.out, &rest), 20 / TICK_SECONDS, 1);
    ck_assert_int_eq(strncmp(rest, " 32 1 2 ", 8), 0);
    ck_assert_ptr_nonnull(strstr(rest, "Sample RAM: 128 KiB"));
    ck_assert_ptr_null(strstr(result.err, "moonsound:"));
}
END_TEST

START_TEST(says_when_there_is_no_chip_and_sizes_any_ram)
{
    session_install_own_moonsound(128);
    session_expect(
        "for size in 0 512 640 2048; do (cd .openMSX/share/extensions; sed s/128/$size/ own.xml > "
        "own$size.xml); done; openmsx " DEMO_ROM,
        "proc report {} {boot; say {*}[regexp -inline {No Moon.*?found\\.|Sample.*?KiB} "
        "[get_screen]]}\n"
        "report; foreach size {0 512 640 2048} {\n"
        "    set ::power off; ext own$size; set ::power on; report; remove_extension own$size\n"
        "}",
        "No MoonSound found.\nSample RAM: 0 KiB\nSample RAM: 512 KiB\nSample RAM: 640 KiB\n"
        "Sample RAM: 2048 KiB\n");
}
END_TEST

/* Logs each byte that the Z80 gets from the cartridge, by way of a breakpoint after every IN, and
 * says the mean time between interrupts. Status reads with no timer flag are left out: their number
 * depends on how long BUSY and LD last, and on where the VDP's interrupts fall. */
static const char log_reads[] =
    "set ::log [open $::env(READS) w]\n"
    "proc got {port} {\n"
    "    if {[pc_in_slot 1] && ($port != 0xC4 || [reg a] & 0x80)} {puts $::log \"$port [reg a]\"}\n"
    "}\n"
    "set file [open $::env(DEMO) rb]; binary scan [read $file] cu* bytes\n"
    "for {set at 0} {$at < [llength $bytes]} {incr at} {\n"
    "    lassign [lrange $bytes $at $at+1] opcode port\n"
    "    if {$opcode == 0xDB && $port in {126 127 196 197 198 199}} {\n"
    "        debug set_bp [expr {0x4002 + $at}] {} [list got $port]\n"
    "    }\n"
    "}\n"
    "proc reach {count} {\n"
    "    set id [debug set_watchpoint write_mem 0xC002 \"\\[peek16 0xC002\\] == $count\" {\n"
    "        set ::reached [machine_info time]}]\n"
    "    set ::reached 0\n"
    "    while {!$::reached} {wait 0.1}\n"
    "    debug remove_watchpoint $id\n"
    "    return $::reached\n"
    "}\n"
    "set first [reach 10]; set last [reach 610]\n"
    "close $::log; say [expr {($last - $first) / 600}] [peek 0xC005]";

START_TEST(reads_the_same_values_at_the_same_tempo_as_openmsx)
{
    char *rest;
    session_install_own_moonsound(128);
    command_result result =
        session_run("READS=ours DEMO=" DEMO_ROM " " BRIDGED " " DEMO_ROM, log_reads);
    double ours = strtod(result.out, &rest);
    ck_assert_str_eq(rest, " 2\n");
    result = session_run("READS=own DEMO=" DEMO_ROM " openmsx -ext own " DEMO_ROM, log_reads);
    double own = strtod(result.out, &rest);
    ck_assert_str_eq(rest, " 2\n");
    ck_assert_double_eq_tol(ours / own, 1, 1e-4);
    command_expect("cmp ours own && grep -m1 ^127 ours && test $(wc -l < ours) -gt 1800", 0,
                   "127 32\n", "");
}
END_TEST

/* Notes that no other part's harmonics come near. */
static const struct {
    int row, rows;
    double hertz;
} notes[] = {
    {1, 1, 329.63},  {32, 3, 98.00},                                    /* FM */
    {8, 2, 659.26},  {18, 2, 880.00}, {24, 2, 698.46}, {32, 3, 587.33}, /* wave */
    {46, 2, 987.77},
};

START_TEST(make_demo_records_the_tune_in_tune_and_as_loud_as_openmsx)
{
    command_result result = command_run("unset DISPLAY WAYLAND_DISPLAY; sh '" SOURCE_DIR
                                        "/examples/demo/run.sh' moonsound " DEMO_ROM " ours.wav");
    ck_assert_msg(result.status == 0, "%.2000s", result.err);
    ck_assert_ptr_nonnull(strstr(result.out, "The tune is in ours.wav"));
    session_install_own_moonsound(128);
    result = command_run("DEMO_WAV=$PWD/own.wav openmsx -machine C-BIOS_MSX2+ -ext own " DEMO_ROM
                         " -script '" SOURCE_DIR "/examples/demo/record.tcl'");
    ck_assert_int_eq(result.status, 0);

    recording ours = recording_read("ours.wav"), own = recording_read("own.wav");
    ck_assert_double_eq_tol((double)ours.count / ours.rate, 75 * ROW_SECONDS, 0.03);
    for (size_t i = 0; i < sizeof notes / sizeof *notes; i++) {
        double from = notes[i].row * ROW_SECONDS + 0.03, length = notes[i].rows * ROW_SECONDS;
        double cents = recording_detune(&ours, from, from + length - 0.03, notes[i].hertz);
        ck_assert_msg(fabs(cents) <= 6, "%g Hz is %g cents off", notes[i].hertz, cents);
    }
    for (int side = LEFT; side <= RIGHT; side++)
        ck_assert_double_eq_tol(recording_level(&ours, side), recording_level(&own, side), 0.5);
    free(ours.frames);
    free(own.frames);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("demo");
    tcase_add_test(tests, finds_the_chip_and_its_ram_and_takes_an_interrupt_per_timer_period);
    tcase_add_test(tests, says_when_there_is_no_chip_and_sizes_any_ram);
    tcase_add_test(tests, reads_the_same_values_at_the_same_tempo_as_openmsx);
    tcase_add_test(tests, make_demo_records_the_tune_in_tune_and_as_loud_as_openmsx);
    return run_sessions("demo", tests);
}
