/* Starting openMSX: what is passed on, what is refused, and what is left on the disk. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/hosts/openmsx/session.h"

static void expect_refusal(command_result result, const char *reason)
{
    ck_assert_msg(count_occurrences(result.err, reason) == 1, "%.2000s", result.err);
    ck_assert_str_eq(result.out, "");
    ck_assert_int_eq(result.status, 2);
}

START_TEST(passes_on_the_exit_status)
{
    ck_assert_int_eq(session_run(BRIDGED, "exit 42; yield").status, 42);
    ck_assert_int_eq(session_run("exec " BRIDGED, "exec sh -c {kill -HUP $PPID}").status,
                     128 + SIGHUP);
}
END_TEST

START_TEST(an_interrupt_ends_it_as_it_ends_openmsx)
{
    const char *body = "exec sh -c {kill -INT $PPID}; yield";
    int plain = session_run("exec openmsx", body).status;
    ck_assert_int_eq(session_run("exec " BRIDGED, body).status, plain);
}
END_TEST

/* An openMSX that exits with 9 when it is started. */
#define WITH_MOCK "chmod +x openmsx; PATH=$PWD:$PATH "
static const char mock[] = "#!/bin/sh\n[ \"$*\" = -v ] || exit 9\necho \"$ANSWER\"\n";

static const char *const versions[][2] = {
    {"openMSX 17.0", "this is openMSX 17.0, and the cartridge needs 18.0 or later"},
    {"openMSX 0.15.0", "this is openMSX 0.15.0,"},
    {"something else", "gives no version"},
};

START_TEST(refuses_other_versions)
{
    command_write_file("openmsx", mock);
    expect_refusal(command_run(WITH_MOCK "ANSWER='%s' " BRIDGED, versions[_i][0]), versions[_i][1]);
}
END_TEST

static const char *const accepted[] = {"18.0-412-g1234567", "19.1", "22.1-5-g1234567"};

START_TEST(starts_18_and_later)
{
    char command[128];
    snprintf(command, sizeof command, WITH_MOCK "ANSWER='openMSX %s' " BRIDGED, accepted[_i]);
    command_write_file("openmsx", mock);
    command_expect(command, 9, "", "");
}
END_TEST

static const char *const bad_flags[][2] = {
    {"--sram 100", "100"},
    {"--sram", "--sram needs a value"},
    {"--rom=", "--rom needs a value"},
    {"--rom absent.rom", "absent.rom"},
    {"--record absent/a.trace", "absent/a.trace: cannot write"},
    {"--record -", "needs a plain file"},
    {"--record .", "needs a plain file"},
    {"--rom a.rom --record ./a.rom", "also an input"},
    {"--record a.rom -cart a.rom", "also an input"},
    {"-cart a.rom --sram 256", "put --sram before"},
    {"--install --record a.trace", "takes only --device, --option, --sram and --rom"},
    {"--install --sram 100", "100"},
    {"--device absent", "unknown device 'absent'"},
    {"--device moonsound --device moonsound", "port clash"},
    {"--device opn2c --sram 256", "none of its devices takes --sram"},
    {"--device opnb --option rom-b=a.rom --record a.rom", "also an input"},
    {"--option sram", "takes KEY=VALUE"},
    {"--option colour=red", "colour"},
    {"--device moonsound --option sram=100", "--option sram: "},
    {"-cart a.rom --device moonsound", "put --device before"},
    {"--uninstall --sram 256", "takes no other"},
};

START_TEST(refuses_bad_flags_before_starting)
{
    command_write_file("openmsx", mock);
    command_expect("truncate -s 2M a.rom", 0, "", "");
    for (size_t i = 0; i < sizeof bad_flags / sizeof *bad_flags; i++)
        expect_refusal(
            command_run(WITH_MOCK "ANSWER='openMSX 18.0' " BRIDGED " %s", bad_flags[i][0]),
            bad_flags[i][1]);
    command_expect("ls -A | grep -v wrapper", 0, "a.rom\nopenmsx\n", "");
}
END_TEST

/* The demo's count of RAM banks, and whether a.rom is in use. */
static const char show_memory[] =
    "boot; say [peek 0xC001] [regexp -line {^rom: /.*a.rom$} [moonsound status]]";

START_TEST(flags_reach_the_cartridge)
{
    command_expect("truncate -s 2M a.rom", 0, "", "");
    session_expect(BRIDGED " --sram=512 --rom a.rom " DEMO_ROM, show_memory, "4 1\n");
}
END_TEST

START_TEST(installs_and_uninstalls)
{
    command_expect("truncate -s 2M a.rom", 0, "", "");
    ck_assert_int_eq(command_run(BRIDGED " --install").status, 0);
    command_expect("(ulimit -f 1; " BRIDGED " --install) 2>&1 | sed 's/.*tcl: //'; "
                   "ls -A .openMSX/share/scripts",
                   0, "cannot write: File too large\nzz_moonsound.tcl\n", "");
    ck_assert_int_eq(command_run(BRIDGED " --install --sram 256 --device opnb --option rom-a=a.rom "
                                         "--device moonsound --rom a.rom")
                         .status,
                     0);
    session_expect("openmsx " DEMO_ROM,
                   "boot; say [peek 0xC001] [regexp -all -line {^rom(-a)?: /.*a.rom$} [moonsound]]",
                   "2 2\n");
    session_expect(BRIDGED " --sram 1024 " DEMO_ROM, show_memory, "8 0\n");
    session_install_own_moonsound(512);
    command_result clash =
        session_expect("openmsx -ext own " DEMO_ROM, "boot; say [peek 0xC001]", "4\n");
    ck_assert_ptr_nonnull(strstr(clash.err, "is taken by Own"));
    command_expect(BRIDGED " --uninstall > /dev/null && " BRIDGED " --uninstall | cut -c-17; "
                           "ls -A .openMSX/share/scripts",
                   0, "Nothing to remove\n", "");
}
END_TEST

START_TEST(installs_where_openmsx_looks)
{
    static const char *const places[] = {"OPENMSX_HOME=$PWD/h",
                                         "OPENMSX_HOME=$PWD/h OPENMSX_USER_DATA=$PWD/d"};
    char start[100];
    ck_assert_int_eq(command_run("%s " BRIDGED " --install", places[_i]).status, 0);
    snprintf(start, sizeof start, "%s openmsx", places[_i]);
    session_expect(start, "say [moonsound mute]", "none\n");
}
END_TEST

START_TEST(leaves_a_script_that_is_not_ours)
{
    setenv("OPENMSX_USER_DATA", ".", 1);
    command_expect("mkdir scripts && echo mine > scripts/zz_moonsound.tcl", 0, "", "");
    expect_refusal(command_run(BRIDGED " --install"), "did not write this");
    expect_refusal(command_run(BRIDGED " --uninstall"), "did not write this");
    command_expect("cat scripts/*", 0, "mine\n", "");
}
END_TEST

START_TEST(says_that_openmsx_is_missing)
{
    expect_refusal(command_run("PATH=$PWD '" BUILD_DIR "/moonsound' openmsx"),
                   "there is no openmsx on the PATH");
}
END_TEST

START_TEST(stops_if_the_cartridge_cannot_go_in)
{
    const char *body = "wait 1; say running";
    session_install_own_moonsound(128);
    expect_refusal(session_run(BRIDGED " -ext own", body), "port 7Eh is taken by Own");
    expect_refusal(session_run(BRIDGED " -ext own -command 'exit 0'", body), "is taken");
    command_write_file("moonsound.so", "not a library");
    expect_refusal(session_run("MOONSOUND_PLUGIN_PATH=$PWD " BRIDGED, body),
                   "cannot insert the cartridge");
    expect_refusal(session_run("OPENMSX_USER_DATA=/dev/null TMPDIR=/dev/null " BRIDGED, body),
                   "cannot make a temporary file");
}
END_TEST

/* A user with a setting, a script, an extension, a machine and its system ROM of their own. */
static const char make_user[] =
    "data=$(cat data-folder); share=user/.openMSX/share\n"
    "mkdir -p user/tmp $share/scripts $share/machines $share/extensions $share/systemroms\n"
    "echo \"<!DOCTYPE settings SYSTEM 'settings.dtd'><settings><settings><setting id='scanline'>7"
    "</setting></settings></settings>\" > $share/settings.xml\n"
    "echo 'set own_script ran' > $share/scripts/own.tcl\n"
    "cp $data/extensions/scc.xml $share/extensions/mine.xml\n"
    "{ head -c 16383 $data/systemroms/cbios_logo_msx1.rom; printf x; } > $share/systemroms/logo\n"
    "old=$(sha1sum < $data/systemroms/cbios_logo_msx1.rom | cut -c-40)\n"
    "new=$(sha1sum < $share/systemroms/logo | cut -c-40)\n"
    "sed \"s/$old/$new/; /cbios_logo/d\" $data/machines/C-BIOS_MSX1.xml > "
    "$share/machines/Mine.xml\n"
    "cp -a user fresh";

#define AS_USER "HOME=$PWD/user TMPDIR=$PWD/user/tmp "

START_TEST(leaves_the_same_files_as_plain_openmsx)
{
    const char *body = "boot; safely machine Mine; ext mine; boot; say $::scanline $::own_script\n"
                       "set ::master_volume 33; set ::save_settings_on_exit on";
    session_expect("openmsx", "exec echo $::env(OPENMSX_SYSTEM_DATA) > data-folder", "");
    command_expect(make_user, 0, "", "");
    session_expect(AS_USER "openmsx " DEMO_ROM, body, "7 ran\n");
    command_expect("mv user plain && mv fresh user", 0, "", "");
    command_result result = session_expect(AS_USER BRIDGED " " DEMO_ROM, body, "7 ran\n");
    ck_assert_ptr_null(strstr(result.err, "moonsound:"));
    command_expect("grep -c 'master_volume\">33' user/.openMSX/share/settings.xml", 0, "1\n", "");
    /* openMSX saves its settings in the order of a hash table, and its clock chip holds the time.
     */
    command_expect("for file in */.openMSX/share/settings.xml; do sort -o $file $file; done\n"
                   "find plain user -name '*.cmos' -exec truncate -s 0 {} +; diff -r plain user",
                   0, "", "");
}
END_TEST

START_TEST(awkward_paths_stay_text)
{
    setenv("ODD", "a b [exit 3] $x \"q\" 'r' {&<\xC3\xA9", 1);
    command_result made = command_run(
        "mkdir -p \"$ODD/tmp\" && to=$PWD/$ODD && cd '" BUILD_DIR "' && cp -RL --parents moonsound "
        "data msxbus/libmsxbus.la modules/.libs/*.so plugin/.libs/*.so \"$to\" && "
        "echo 'set ::script [info script]' >> \"$to/data/openmsx-bridge.tcl\"");
    ck_assert_msg(made.status == 0, "%s", made.err);
    static const char *const locales[] = {"C", "C.UTF-8"};
    setenv("LC_ALL", locales[_i], 1);
    session_expect("HOME=\"$PWD/$ODD\" TMPDIR=\"$PWD/$ODD/tmp\" \"$ODD/moonsound\" openmsx "
                   "-cart \"$ODD/data/demo.rom\"",
                   "boot; say [peek 0xC001] [string match {*exit 3*} $::script]", "1 1\n");

    ck_assert_int_eq(command_run("\"$ODD/moonsound\" openmsx --install").status, 0);
    session_expect("openmsx " DEMO_ROM, "boot; say [peek 0xC001]", "1\n");
    command_result removed = session_expect("rm -r \"$ODD\"; openmsx", "wait 1; say on", "on\n");
    ck_assert_int_eq(count_occurrences(removed.err, "moved or removed"), 1);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("launcher");
    tcase_add_test(tests, passes_on_the_exit_status);
    tcase_add_test(tests, an_interrupt_ends_it_as_it_ends_openmsx);
    tcase_add_loop_test(tests, refuses_other_versions, 0, sizeof versions / sizeof *versions);
    tcase_add_loop_test(tests, starts_18_and_later, 0, sizeof accepted / sizeof *accepted);
    tcase_add_test(tests, refuses_bad_flags_before_starting);
    tcase_add_test(tests, flags_reach_the_cartridge);
    tcase_add_test(tests, installs_and_uninstalls);
    tcase_add_loop_test(tests, installs_where_openmsx_looks, 0, 2);
    tcase_add_test(tests, leaves_a_script_that_is_not_ours);
    tcase_add_test(tests, says_that_openmsx_is_missing);
    tcase_add_test(tests, stops_if_the_cartridge_cannot_go_in);
    tcase_add_test(tests, leaves_the_same_files_as_plain_openmsx);
    tcase_add_loop_test(tests, awkward_paths_stay_text, 0, 2);
    return run_sessions("launcher", tests);
}
