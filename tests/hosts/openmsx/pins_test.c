/* The stock devices as pins: what else they touch, their timing, and the R800. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/hosts/openmsx/probe.h"
#include "tests/hosts/openmsx/recording.h"

#define MAPPER_ROM "{" BUILD_DIR "/tests/hosts/openmsx/mapper.rom}"
#define POLLING_ROM "{" BUILD_DIR "/bench/polling.rom}"
#define R800 "source {" SOURCE_DIR "/bench/r800.tcl}; safely machine R800\n"

START_TEST(an_r800_gets_reads_interrupts_and_sound)
{
    session_expect(BRIDGED,
                   R800 "cart {" BUILD_DIR "/tests/hosts/openmsx/probe.rom}; idle 0.01; wait 0.1\n"
                        "debug write ioports 0xE4 6; debug write ioports 0xE5 0x40; boot\n"
                        "say [get_active_cpu] [right_echoes] [keeps_time]; record_for 1 a.wav",
                   "r800 256 1\n");
    expect_sine("a.wav");
}
END_TEST

/* The second has no memory mapper of its own. */
static const char *const machines[] = {"C-BIOS_MSX2+", "C-BIOS_MSX1"};

START_TEST(mapper_ports_read_as_without_the_cartridge)
{
    char body[1024];
    snprintf(body, sizeof body,
             "proc show {} {say [binary encode hex [debug read_block memory 0xC000 8]]}\n"
             "safely machine %s; cart " MAPPER_ROM "; reverse start; boot; wait 2; show\n"
             "safely reverse goback 1; wait 0.5; show; wait 1; show\n"
             "savestate; safely loadstate; wait 0.1; show\n"
             "foreach name [list_extensions] {if {$name eq {moonsound-plugin}} {\n"
             "    remove_extension $name}}; wait 0.1; show",
             machines[_i]);
    command_result plain = session_run("openmsx", body);
    ck_assert_int_eq(strlen(plain.out), 5 * 17);
    char *expected = strdup(plain.out);
    session_expect(BRIDGED, body, expected);
    free(expected);
}
END_TEST

START_TEST(no_device_can_have_the_mapper_ports)
{
    command_result result = session_run(BRIDGED " --device opn2c --option base=FC", "wait 1");
    ck_assert_int_eq(result.status, 2);
    ck_assert_int_eq(count_occurrences(result.err, "port FCh is taken by the memory mapper"), 1);
}
END_TEST

START_TEST(a_cartridge_that_goes_out_takes_its_pins_along)
{
    session_install_own_moonsound(128);
    session_expect(BRIDGED, "boot; say [list_extensions]; ext own; say [list_extensions]",
                   "moonsound-plugin\nown\n");
}
END_TEST

START_TEST(the_extension_goes_in_when_its_name_is_in_use)
{
    command_expect("mkdir -p .openMSX/share/extensions; "
                   "echo mine > .openMSX/share/extensions/moonsound-plugin.xml",
                   0, "", "");
    session_expect(PROBE, "boot; say [right_echoes]", "256\n");
    command_expect("cat .openMSX/share/extensions/*", 0, "mine\n", "");
}
END_TEST

#define POLL_ON_R800 R800 "cart " POLLING_ROM "; reverse start; boot; boot\n"
/* With a write to the mapper, a saved state and a step back on the way. */
#define POLL_AND_REPORT                                                                            \
    POLL_ON_R800 "debug write ioports 0xFC 255; wait 0.3; savestate; wait 1.3\n"                   \
                 "safely reverse goback 0.5; wait 1\n"                                             \
                 "say [get_active_cpu] [expr {[peek16 0xC000] > 100}] [peek16 0xC002] [reg DE]"

START_TEST(a_poll_that_the_latch_answers_alone_ends_at_the_same_read)
{
    command_result watched =
        session_run(BRIDGED, "proc ::plugin_bridge::unwatch_reads {port} {}\n" POLL_AND_REPORT);
    ck_assert_msg(!strncmp(watched.out, "r800 1 ", 7), "%s", watched.out);
    char *expected = strdup(watched.out);
    session_expect(BRIDGED, POLL_AND_REPORT, expected);
    free(expected);
}
END_TEST

START_TEST(polling_does_not_fill_the_history)
{
    session_expect(BRIDGED,
                   POLL_ON_R800 "wait 100; say [expr {[status end] - [status begin] > 100}]\n"
                                "say [string match *timer-irq* [moonsound warnings]]",
                   "1\n0\n");
}
END_TEST

START_TEST(warns_once_of_an_interrupt_that_is_never_answered)
{
    command_result result =
        session_expect(PROBE,
                       "proc show {} {say [regexp -all {\\[timer-irq\\]} [moonsound warnings]]}\n"
                       "boot; wait 1; show\n"
                       /* DI; JR $: the interrupt stays raised, and does no harm. */
                       "debug write_block memory 0xC200 \\xF3\\x18\\xFE\n"
                       "reg PC 0xC200; wait 1; show; poke 0xFD9A 0xC9; reg IFF 3; wait 2; show",
                       "0\n0\n1\n");
    ck_assert_int_eq(count_occurrences(result.err, "never answered, which freezes the MSX; mask "
                                                   "the timer in FM register 04h"),
                     1);
}
END_TEST

static const char *const disturbances[] = {
    "",
    "set ::pause on; after realtime 0.001 resume; yield; set ::pause off",
    "set ::mute on; wait 0.0071; set ::mute off",
    "debug break; after realtime 0.001 resume; yield; debug cont",
    "soundlog stop; wait 0.0071; soundlog start [pwd]/a.wav",
    ("debug write ioports 0xA5 2; wait 0.0071; debug write ioports 0xA5 0; wait 0.0033\n"
     "debug write ioports 0xA5 2"),
    "set ::samples [expr {1024 + $i % 2 * 1024}]",
};

static double onset(const recording *sound, double level)
{
    size_t at = 0;
    while (at < sound->count && sound->frames[2 * at + RIGHT] < level &&
           sound->frames[2 * at + RIGHT] > -level)
        at++;
    return (double)at / sound->rate;
}

/* The probe's sine goes on, on the left. On the right come a soft note of ours and, 0.1 s later,
 * the machine's own PSG. */
START_TEST(the_sound_stays_12_ms_late)
{
    char body[1024];
    snprintf(body, sizeof body,
             R800 "cart {" BUILD_DIR "/tests/hosts/openmsx/probe.rom}; boot\n"
                  "debug write ioports 0xA5 2; wait 1; soundlog start [pwd]/a.wav\n"
                  "for {set i 0} {$i < 40} {incr i} {wait 0.0137; %s}; wait 0.05\n"
                  "foreach {register value} {0x24 0x21 0x44 16 0x64 0xF0 0xC1 0x20 0xA1 0x46\n"
                  "    0xB1 0x3E} {debug write ioports 0xC4 $register\n"
                  "    debug write ioports 0xC5 $value}\n"
                  "wait 0.1; debug write {PSG regs} 7 0xBF; debug write {PSG regs} 8 15; wait 0.1\n"
                  "soundlog stop; debug write {PSG regs} 8 0; end_note; put 0xC4 0x84 15\n"
                  "put 0xC4 0xB1 0; wait 1; record_for 1 b.wav",
             disturbances[_i]);
    session_expect(BRIDGED, body, "");
    recording sound = recording_read("a.wav");
    ck_assert_double_eq_tol(0.1 - (onset(&sound, 0.1) - onset(&sound, 0.005)), 0.012, 0.001);
    free(sound.frames);
    expect_silence("b.wav");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("pins");
    tcase_add_test(tests, an_r800_gets_reads_interrupts_and_sound);
    tcase_add_loop_test(tests, mapper_ports_read_as_without_the_cartridge, 0,
                        sizeof machines / sizeof *machines);
    tcase_add_test(tests, no_device_can_have_the_mapper_ports);
    tcase_add_test(tests, a_cartridge_that_goes_out_takes_its_pins_along);
    tcase_add_test(tests, the_extension_goes_in_when_its_name_is_in_use);
    tcase_add_test(tests, a_poll_that_the_latch_answers_alone_ends_at_the_same_read);
    tcase_add_test(tests, polling_does_not_fill_the_history);
    tcase_add_test(tests, warns_once_of_an_interrupt_that_is_never_answered);
    tcase_add_loop_test(tests, the_sound_stays_12_ms_late, 0,
                        sizeof disturbances / sizeof *disturbances);
    return run_sessions("pins", tests);
}
