/* The OPNs in openMSX, alone and beside a MoonSound, as sisters.asm sees them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/hosts/openmsx/probe.h"
#include "tests/hosts/openmsx/recording.h"

#define SISTERS " -script checks.tcl '" BUILD_DIR "/tests/hosts/openmsx/sisters.rom'"
#define OPN_HERTZ(f_number) ((f_number)*8e6 / 144 / (1 << 17))

enum { ON_14 = 1, ON_20 = 2, MOONSOUND = 4, ALL = 7 };

static const char checks[] =
    "proc counts {} {binary scan [debug read_block memory 0xC006 6] su* counts; set counts}\n"
    "# For each timer: 1 if it interrupts at its rate, 0 if never, and else the rate.\n"
    "proc timers {} {\n"
    "    set before [counts]; wait 1\n"
    "    lmap from $before to [counts] rate {111.11 79.37 61.89} {\n"
    "        expr {abs($to - $from - $rate) < 1 ? 1 : $to - $from}}\n"
    "}\n"
    "# The status at first, and 85 and 86 cycles after a write.\n"
    "proc statuses {} {binary encode hex [debug read_block memory 0xC010 6]}\n"
    "proc moment {} {list [fingerprint] [counts] [moonsound registers]}\n"
    "proc try_command {args} {catch {moonsound {*}$args} text; say $text}\n";

/* openMSX plays a plugin's mix this many dB louder than a render has it. */
#define OPENMSX_GAIN 7.37

/* These devices' tones are as loud as in a render, plus the gain, and there is nothing else. */
static void expect_tones(const char *path, unsigned devices, double gain)
{
    static const struct {
        double hertz, loudness[2];
    } tones[] = {{OPN_HERTZ(1500), {-21.1, -INFINITY}},
                 {OPN_HERTZ(1200), {-INFINITY, -21.1}},
                 {SINE_HERTZ, {-29.6, -29.6}}};
    recording sound = recording_read(path);
    for (int side = LEFT; side <= RIGHT; side++) {
        double power = 1e-12;
        for (unsigned i = 0; i < 3; i++) {
            double level = recording_tone_level(&sound, side, tones[i].hertz);
            double wanted = devices >> i & 1 ? tones[i].loudness[side] + gain : -INFINITY;
            ck_assert_msg(isinf(wanted) ? level < -75 : fabs(level - wanted) < 0.1,
                          "%s, side %d: %g Hz has %g dB", path, side, tones[i].hertz, level);
            power += pow(10, level / 10);
        }
        double total = recording_level(&sound, side);
        ck_assert_msg(total < -75 || fabs(total - 10 * log10(power)) < 0.05,
                      "%s, side %d: %g dB, but the tones have %g", path, side, total,
                      10 * log10(power));
    }
    free(sound.frames);
}

static void expect_all_tones(const char *path)
{
    expect_tones(path, ALL, OPENMSX_GAIN);
}

static const char together[] =
    "boot; say [statuses] [moonsound warnings]\n"
    "each_case {\n"
    "    {}\n"
    "    {wait 0.01234; reset; wait 0.5; record_for 0.2 reset.wav; boot; say [statuses]}\n"
    "    {set ::speed 250; wait 0.5; set ::speed 100}\n"
    "    {savestate; wait 1; set first [moment]; put 0x14 0x28 1; put 0x20 0x27 0x30\n"
    "        safely loadstate; wait 1; say [string equal $first [moment]]}\n"
    "    {set then [status current]; wait 1; set first [moment]; put 0x20 0x28 1; wait 4\n"
    "        put 0x14 0x27 0x30; safely reverse goto $then; reverse truncatereplay\n"
    "        wait 1; say [string equal $first [moment]]}\n"
    "    {safely load_stored v2; wait 1; say [fingerprint]}\n"
    "} {lappend ::rates {*}[timers]; record_for 0.5 $case.wav}; say [lsort -unique $::rates]\n"

    "say [moonsound mute fm2]; wait 0.1; record_for 0.5 shared.wav\n"
    "say [moonsound solo opn2c:fm2,3:fm]; wait 0.1; record_for 0.5 solo.wav; moonsound unmute\n"
    "say [regexp -all -inline -line {^\\S+(?=: key on)} [moonsound]]\n"
    "say [regexp -all -inline -line {^\\w+:\\w+$} [moonsound registers fm]]\n"
    "say [moonsound registers opn2c:fm 0xB5] [moonsound registers 3:fm 0xB5]\n"
    "try_command registers fm 0xB5; try_command mute opn2c:ssg\n"
    "say [lsearch -inline [openmsx::tabcompletion moonsound mute fm1,o] *:ssg1]\n"
    "moonsound record start late.vgm; wait 1; moonsound record stop\n"
    "moonsound record start late.trace; wait 1; moonsound record stop\n"
    /* DI; two OUTs to each OPN's data port; a loop. */
    "moonsound warnings on; debug write_block memory 0xC100 [binary decode hex "
    "F3D315D315D321D32118FE]\n"
    "reg pc 0xC100; wait 0.1; say [regsub -all -line {(: device \\w+:).*\\[} [moonsound warnings] "
    "{\\1 [}]";

/* The fingerprint is what states/save.tcl said when it made v2.oms. */
START_TEST(three_devices_play_together)
{
    command_write_file("checks.tcl", checks);
    command_result result = session_expect(
        ZERO_ROM "--device moonsound --device opn2c --device opnb --option base=20" SISTERS,
        together,
        "008000008000 \n008000008000\n1\n1\n6.00000474921 666 16941 28\n1\n"
        "moonsound:fm2,opn2c:fm2,opnb:fm2\n"
        "moonsound:fm1-18,moonsound:wave1-24,opn2c:fm1,opn2c:fm3-6,opn2c:dac1,"
        "opnb:ssg1-3,opnb:adpcma1-6,opnb:adpcmb1\n"
        "moonsound:fm1 opn2c:fm2 opnb:fm2\nmoonsound:fm opn2c:fm opnb:fm\n128 64\n"
        "several devices have a bank 'fm'; choose from moonsound:fm opn2c:fm opnb:fm\n"
        "there is no voice 'opn2c:ssg'; choose from moonsound: fm1-18, wave1-24; "
        "opn2c: fm1-6, dac1; opnb: fm1-6, ssg1-3, adpcma1-6, adpcmb1\n"
        "fm1,opnb:ssg1\nPC C103h: device opn2c: [busy]\nPC C107h: device opnb: [busy]\n");
    ck_assert_ptr_null(strstr(result.err, "afresh"));
    expect_in_each(6, expect_all_tones);
    expect_tones("reset.wav", 0, OPENMSX_GAIN);
    expect_tones("shared.wav", MOONSOUND, OPENMSX_GAIN);
    expect_tones("solo.wav", ON_14 | ON_20, OPENMSX_GAIN);
    command_expect("moonsound run late.trace && moonsound render late.trace -o trace.wav && "
                   "moonsound render late.vgm -o vgm.wav",
                   0, "", "");
    expect_tones("trace.wav", ALL, 0);
    expect_tones("vgm.wav", ALL, 0);
}
END_TEST

/* Each loaded machine has the latch on other ports. The variable stands in for a new start with
 * --option base=20. */
static const char alone[] =
    "boot; say [statuses] [timers] [moonsound solo fm2]; record_for 0.5 alone.wav\n"
    "safely load_stored v2; wait 0.1; record_for 0.2 refused.wav\n"
    "reset; boot; say [statuses] [timers]\n"
    "savestate; set ::env(MOONSOUND_BRIDGE_FLAG_2) {option base=20}\n"
    "set ::power off; set ::power on; safely loadstate; reset; boot; say [statuses] [timers]\n"
    "unset ::env(MOONSOUND_BRIDGE_FLAG_2); safely load_stored v1; say "
    "[::plugin_bridge::latch_ports]\n"
    "ext other";

START_TEST(an_opn_plays_alone_and_refuses_other_states_and_a_clash)
{
    command_write_file("checks.tcl", checks);
    command_expect("mkdir -p .openMSX/share/extensions", 0, "", "");
    command_write_file(".openMSX/share/extensions/other.xml",
                       "<!DOCTYPE msxconfig SYSTEM 'msxconfig2.dtd'><msxconfig><devices>"
                       "<PrinterPort id='Other'><io base='0x16' num='2'/></PrinterPort>"
                       "</devices></msxconfig>");
    command_result result = session_expect(
        BRIDGED " --device opn2c" SISTERS, alone,
        "008000ffffff 1 0 0 fm1,fm3-6,dac1\n008000ffffff 1 0 0\nffffff008000 0 1 0\n20 21 22 23\n");
    static const char *const notices[] = {
        "afresh: this machine was saved with opnb and opn2c and moonsound, not with opn2c;",
        "afresh: this machine was saved with moonsound, not with opn2c;",
        "afresh: this machine was saved with it on the ports 14h 15h 16h 17h;",
        "port 16h is taken by Other; remove that device, or move the cartridge with --device "
        "opn2c"};
    for (size_t i = 0; i < sizeof notices / sizeof *notices; i++)
        ck_assert_msg(count_occurrences(result.err, notices[i]) == 1, "%.2000s", result.err);
    expect_tones("alone.wav", ON_14, OPENMSX_GAIN);
    expect_tones("refused.wav", 0, OPENMSX_GAIN);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("sisters");
    tcase_add_test(tests, three_devices_play_together);
    tcase_add_test(tests, an_opn_plays_alone_and_refuses_other_states_and_a_clash);
    return run_sessions("sisters", tests);
}
