/* The `moonsound` command in openMSX's console, and recordings. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/hosts/openmsx/recording.h"
#include "tests/hosts/openmsx/session.h"
#include "tests/support/text.h"

#define DEMO BRIDGED " " DEMO_ROM

static double level_of(const char *path)
{
    recording sound = recording_read(path);
    double level = recording_level(&sound, LEFT);
    free(sound.frames);
    return level;
}

START_TEST(shows_status_and_registers)
{
    command_drop_free_rom();
    command_result result =
        session_run(DEMO, "boot; wait 1; say [moonsound]; say [moonsound registers]\n"
                          "say mode [moonsound registers fm 0x105]");
    static const char *const parts[] = {"MoonSound",     "\nsram: 128\n",     "\nrom: none\n",
                                        "\nport C4: ",   "\nrecording: no\n", "\nmuted: none\n",
                                        ": key on, ",    "\nfm\n000: ",       "\n1F0: ",
                                        "\nwave\n000: ", "\nmode 3\n"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        ck_assert_msg(strstr(result.out, parts[i]), "no '%s' in %.900s", parts[i], result.out);
}
END_TEST

START_TEST(helps_completes_and_refuses)
{
    session_expect(
        BRIDGED,
        "proc offers {args} {lrange [openmsx::tabcompletion moonsound {*}$args] 0 end-1}\n"
        "say [offers {}]; say [offers registers w]; say [offers record s]\n"
        "say [lindex [offers solo fm1,w] 18] [offers record start scen]\n"
        "say [regexp -all -line {^moonsound } [help moonsound]] [lrange [help moonsound solo] 0 "
        "2]\n"
        "foreach words {x solo {mute fm1 fm19} {registers x} {registers wave 256} {record stop}\n"
        "        {record start .}} {catch {moonsound {*}$words} text; say $text}\n"
        "say [moonsound mute]",
        "status registers mute unmute solo record warnings\nfm wave\nstart stop\nfm1,wave1 "
        "scenario.tcl\n"
        "7 moonsound solo VOICES\n"
        "bad subcommand \"x\": must be status, registers, mute, unmute, solo, record, or warnings\n"
        "usage: moonsound solo VOICES\n"
        "there is no voice 'fm19'; choose from fm1-18, wave1-24\n"
        "there is no bank 'x'; choose from fm wave\n"
        "there is no register '256'; choose from 0 to 0xFF\n"
        "nothing is being recorded\n.: in openMSX a recording needs a plain file\nnone\n");
}
END_TEST

START_TEST(muting_is_heard_and_outlasts_the_cartridge)
{
    session_expect(
        DEMO,
        "boot; savestate s; say [moonsound solo wave7-12 fm1]; say [moonsound mute all]\n"
        "safely loadstate s; wait 0.3; record_for 0.5 loaded.wav\n"
        "set ::power off; set ::power on; boot; record_for 0.5 renewed.wav\n"
        "say [moonsound unmute fm]; record_for 0.5 fm.wav; say [moonsound unmute]",
        "fm2-18,wave1-6,wave13-24\nfm1-18,wave1-24\nwave1-24\nnone\n");
    ck_assert(level_of("loaded.wav") < -80);
    ck_assert(level_of("renewed.wav") < -80);
    ck_assert(level_of("fm.wav") > -50);
}
END_TEST

/* The last two seconds, in which every note began after the cut. */
static void expect_same_ending(const char *kind)
{
    for (int i = 0; i < 2; i++) {
        const char *tap = i ? "wave" : "fm";
        command_result made = command_run(
            "for name in whole late; do moonsound render $name.%s --tap %s --rate 44100 -o "
            "$name.wav && "
            "{ head -c 44 $name.wav; tail -c 352800 $name.wav; } > $name-end.wav || exit; done",
            kind, tap);
        ck_assert_msg(made.status == 0, "%s", made.err);
        ck_assert(level_of("whole-end.wav") > -50);
        ck_assert_double_eq_tol(level_of("late-end.wav"), level_of("whole-end.wav"), 0.1);
    }
}

/* The whole run is the reference for a second recording that starts at 6 s of the same run. */
START_TEST(a_recording_from_mid_run_sounds_like_one_from_the_start)
{
    session_expect(BRIDGED " --record whole.trace " DEMO_ROM, "wait 10", "");
    session_expect(DEMO,
                   "wait 6; moonsound record start {a [b].trace}; cd /; wait 4\n"
                   "say [llength [glob -nocomplain $::env(HOME)/a*]]; moonsound record stop",
                   "0\n");
    command_expect("mv a*.trace late.trace; moonsound check whole.trace late.trace && "
                   "! grep -q '^in.*/' whole.trace && grep -q '^in C4 ..$' late.trace",
                   0, "", "");
    expect_same_ending("trace");
}
END_TEST

START_TEST(a_recording_goes_on_across_jumps)
{
    session_expect(BRIDGED " --record all.trace " DEMO_ROM,
                   "boot; reverse start; savestate s; wait 2; safely reverse goback 1; wait 1\n"
                   "safely loadstate s; wait 1; set ::power off; set ::power on; boot\n"
                   "safely machine C-BIOS_MSX2; wait 1",
                   "");
    command_expect("moonsound run all.trace && moonsound render all.trace -o all.raw && "
                   "echo $((($(wc -c < all.raw) + 88200) / 176400)); ls -A | grep -c tmp$",
                   1, "15\n0\n", "");
}
END_TEST

START_TEST(a_log_from_mid_run_has_the_samples_and_the_patches)
{
    session_expect(BRIDGED " --record whole.vgm " DEMO_ROM, "wait 10", "");
    session_expect(DEMO, "wait 6; moonsound record start late.vgm; wait 4", "");
    expect_same_ending("vgm");
    command_expect("moonsound check whole.vgm late.vgm", 0, "", "");
}
END_TEST

START_TEST(warnings_give_the_z80s_place_once)
{
    /* OUT (7Fh),A twice, and a loop. */
    command_result result = session_expect(
        BRIDGED,
        "boot; debug write_block memory 0xC100 \"\\xF3\\xD3\\x7F\\xD3\\x7F\\x18\\xFE\"\n"
        "reg pc 0xC100; wait 0.1; say [regsub -all -line {;.*\\[} [moonsound warnings] { [}]\n"
        "moonsound warnings off; reg pc 0xC100; wait 0.1; say [moonsound warnings]",
        "PC C101h: a write to the wave part is ignored while NEW2 = 0 [locked]\n"
        "PC C103h: a write to the wave part is ignored while NEW2 = 0 [locked]\n\n");
    ck_assert_int_eq(count_occurrences(result.err, "moonsound: PC C101h: a write"), 1);
    session_expect(DEMO, "wait 24; say [moonsound warnings]", "\n");
}
END_TEST

START_TEST(missing_sample_ram_gets_a_notice)
{
    command_result result = session_expect(
        BRIDGED,
        "boot; put 0xC6 5 3; foreach {register value} {2 17 3 32 4 0 5 0 6 36 6 0 6 0 6 0 6 0 6 255"
        " 6 252 2 16 32 1 8 128 104 128 104 0 104 128} {put 0x7E $register $value}; wait 0.1",
        "");
    ck_assert_int_eq(count_occurrences(result.err, "so they are missing; use --sram 512"), 1);
}
END_TEST

START_TEST(a_failed_start_keeps_the_earlier_recording)
{
    command_write_file("a.trace", "earlier");
    session_install_own_moonsound(128);
    ck_assert_int_eq(session_run(BRIDGED " --record a.trace -ext own", "wait 1").status, 2);
    command_expect("cat a.trace; find . -name '*.tmp'", 0, "earlier", "");
}
END_TEST

START_TEST(a_recording_outlives_a_hangup_and_spares_the_game)
{
    signal(SIGHUP, SIG_DFL); /* in case the tests run under nohup */
    command_result result = session_run(
        "cp " DEMO_ROM " game.rom; " BRIDGED " game.rom",
        "catch {moonsound record start game.rom} text; say $text\n"
        "moonsound record start a.trace; wait 0.1; exec sh -c {kill -HUP $PPID}; wait 100\n"
        "say too late");
    ck_assert_str_eq(result.out,
                     "game.rom: this is also an input, and would be lost; choose another name\n");
    command_expect("moonsound run a.trace && find . -name '*.tmp'", 0, "", "");
}
END_TEST

static const char *const insertions[][2] = {
    {" --record game.rom -command 'carta game.rom'", "wait 0.1"},
    {" --record game.rom", "wait 0.1; cartb game.rom; wait 0.1; cartb eject"},
    {"", "carta game.rom; savestate in; carta eject; moonsound record start game.rom\n"
         "wait 0.1; loadstate in; wait 0.1"},
};

START_TEST(a_recording_spares_a_game_that_is_inserted_later)
{
    char start[1024];
    snprintf(start, sizeof start, "cp " DEMO_ROM " game.rom; " BRIDGED "%s", insertions[_i][0]);
    assert_contains(session_expect(start, insertions[_i][1], "").err,
                    "/game.rom: this is now inserted, and would be lost");
    command_expect("cmp " DEMO_ROM " game.rom && find . -name '*.tmp'", 0, "", "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("console");
    tcase_add_loop_test(tests, a_recording_spares_a_game_that_is_inserted_later, 0,
                        sizeof insertions / sizeof *insertions);
    tcase_add_test(tests, shows_status_and_registers);
    tcase_add_test(tests, helps_completes_and_refuses);
    tcase_add_test(tests, muting_is_heard_and_outlasts_the_cartridge);
    tcase_add_test(tests, a_recording_from_mid_run_sounds_like_one_from_the_start);
    tcase_add_test(tests, a_recording_goes_on_across_jumps);
    tcase_add_test(tests, a_log_from_mid_run_has_the_samples_and_the_patches);
    tcase_add_test(tests, warnings_give_the_z80s_place_once);
    tcase_add_test(tests, missing_sample_ram_gets_a_notice);
    tcase_add_test(tests, a_failed_start_keeps_the_earlier_recording);
    tcase_add_test(tests, a_recording_outlives_a_hangup_and_spares_the_game);
    return run_sessions("console", tests);
}
