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
        "14\n2 1\n");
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

/* Makes openMSX ignore the `debug` commands that match. */
#define IGNORE(pattern)                                                                            \
    "rename debug old_debug\n"                                                                     \
    "proc debug {args} {if {![string match {" pattern "} $args]} {[machine]::debug {*}$args}}\n"

static const char *const unfit[][2] = {
    {PRETEND("17.0"), "this is openMSX 17.0, and the cartridge needs 18.0 or later"},
    {IGNORE("write ?plugin-latch *"), "its reads do not work in openMSX"},
    {IGNORE("write ioports *"), "its writes do not work in openMSX"},
    {IGNORE("write {plugin-irq regs} *"), "its interrupts do not work in openMSX"},
    {IGNORE("write {plugin-sound wave RAM} *"), "its sound does not work in openMSX"},
    {"rename load real_load; proc load {file name} {\n"
     "    if {$name eq {Bridge}} {error {interpreter uses an incompatible stubs mechanism}}}",
     "and moonsound on another Tcl; build moonsound again with --with-tcl="},
};

START_TEST(an_unfit_openmsx_is_named_on_the_screen_and_the_terminal)
{
    command_write_file("unfit.tcl", unfit[_i][0]);
    command_write_file("screen.tcl", "proc show {text level} {append ::shown $text}\n"
                                     "set message_callback show");
    command_result result = session_expect(
        OPTIONAL " -script unfit.tcl -script screen.tcl -script " SCRIPT,
        "boot; say [llength [debug list_watchpoints]] [lsearch [list_extensions] *plugin*] "
        "[regexp -all moonsound: $::shown]",
        "0 -1 1\n");
    ck_assert_msg(count_occurrences(result.err, unfit[_i][1]) == 1, "%.2000s", result.err);
}
END_TEST

START_TEST(a_later_version_is_accepted)
{
    command_write_file("version.tcl", PRETEND("22.0"));
    session_expect(OPTIONAL " -script version.tcl -script " SCRIPT, "boot; say [right_echoes]",
                   "256\n");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("start");
    tcase_add_test(tests, sourcing_it_again_does_nothing);
    tcase_add_test(tests, an_optional_cartridge_gives_way_to_openmsxs_own);
    tcase_add_loop_test(tests, an_unfit_openmsx_is_named_on_the_screen_and_the_terminal, 0,
                        sizeof unfit / sizeof *unfit);
    tcase_add_test(tests, a_later_version_is_accepted);
    return run_sessions("start", tests);
}
