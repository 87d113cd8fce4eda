/* How the bridge's script starts: beside another MoonSound, and in other versions of openMSX. */
#include <stdio.h>
#include <string.h>

#include "tests/hosts/openmsx/probe.h"

#define SCRIPT "'" BUILD_DIR "/data/openmsx-bridge.tcl'"
#define OPTIONAL                                                                                   \
    "MOONSOUND_BRIDGE_OPTIONAL=1 MOONSOUND_BRIDGE_DEVICE=moonsound "                               \
    "MOONSOUND_BRIDGE_MODULE='" BUILD_DIR "/modules/.libs/openmsx-bridge.so' openmsx " PROBE_ROM
#define PRETEND(version)                                                                           \
    "rename openmsx_info real_info\n"                                                              \
    "proc openmsx_info {args} {\n"                                                                 \
    "    if {$args eq {version}} {return {openMSX " version "}}; real_info {*}$args}\n"

/* The variables are those that older installed scripts set. */
START_TEST(sourcing_it_again_does_nothing)
{
    session_expect(
        "truncate -s 2M a.rom; MOONSOUND_BRIDGE_SRAM=256 MOONSOUND_BRIDGE_ROM=a.rom " OPTIONAL
        " -script " SCRIPT " -script " SCRIPT,
        "boot; say [llength [split [string trim [debug list_watchpoints]] \\n]]\n"
        "say [count_boots] [regexp {sram: 256\\n.*rom: \\S*a.rom} [moonsound]]",
        "12\n2 1\n");
}
END_TEST

START_TEST(an_optional_cartridge_gives_way_to_openmsxs_own)
{
    session_install_own_moonsound(128);
    command_result result = session_expect(OPTIONAL " -ext own -script " SCRIPT,
                                           "boot; say [lsearch [list_extensions] *plugin*] [status "
                                           "status] [count_boots]; safely reverse goback 1",
                                           "-1 enabled 2\n");
    ck_assert_msg(strstr(result.err, "port 7Eh is taken by Own; that is openMSX's own MoonSound"),
                  "%.2000s", result.err);
}
END_TEST

static const char *const refused[] = {PRETEND("17.0"), PRETEND("19.1"), PRETEND("20.0")};

START_TEST(an_optional_cartridge_stays_out_of_other_versions)
{
    command_write_file("version.tcl", refused[_i]);
    command_result result = session_expect(OPTIONAL " -script version.tcl -script " SCRIPT,
                                           "boot; say [llength [debug list_watchpoints]]", "0\n");
    ck_assert_int_eq(count_occurrences(result.err, "the cartridge works only in 18.0"), 1);
}
END_TEST

/* A stand-in for the ProgrammableDevice, made of the pins that 18.0 has. */
static const char version_21[] =
    PRETEND("21.0") "file mkdir .openMSX/share/extensions\n"
                    "set file [open .openMSX/share/extensions/programmabledevice.xml w]\n"
                    "puts $file {<!DOCTYPE msxconfig SYSTEM 'msxconfig2.dtd'><msxconfig><devices>\n"
                    "<PSG id='Programmable Device'><io base='0x7E' num='2' type='I'/>\n"
                    "<io base='0xC4' num='4' type='I'/><sound><volume>0</volume></sound></PSG>\n"
                    "</devices></msxconfig>}; close $file\n"
                    "debug set_watchpoint read_io {0x7E 0xC7} {($::wp_last_address & 255) in\n"
                    "    [set {::Programmable Device ports}]} {debug write {Programmable Device "
                    "regs} 0 \\\n"
                    "    [[set {::Programmable Device input callback}] [expr {$::wp_last_address & "
                    "255}]]}\n";

START_TEST(version_21_reads_through_the_programmable_device)
{
    command_write_file("version.tcl", version_21);
    command_result result = session_expect(
        OPTIONAL " -script version.tcl -script " SCRIPT,
        "boot; say [machine_info input_port 0x7F] [peek 0xC101] [count_boots]\n"
        "say [catch go_back_one_step] [catch {reverse start}] [status status]; record_for 1 a.wav",
        "{Programmable Device} 255 2\n1 1 disabled\n");
    ck_assert_int_eq(count_occurrences(result.err, "reverse is off"), 1);
    expect_sine("a.wav");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("start");
    tcase_add_test(tests, sourcing_it_again_does_nothing);
    tcase_add_test(tests, an_optional_cartridge_gives_way_to_openmsxs_own);
    tcase_add_loop_test(tests, an_optional_cartridge_stays_out_of_other_versions, 0,
                        sizeof refused / sizeof *refused);
    tcase_add_test(tests, version_21_reads_through_the_programmable_device);
    return run_sessions("start", tests);
}
