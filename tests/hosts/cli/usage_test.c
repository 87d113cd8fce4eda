/* The command line, several files, and recording. */
#include "tests/hosts/cli/probe.h"

#define SEE_HELP "; see moonsound --help\n"

static const char *const misuses[][2] = {
    {"moonsound sing", "moonsound: 'sing' is not a command" SEE_HELP},
    {"moonsound run", "moonsound: run needs a FILE, or - for standard input" SEE_HELP},
    {"moonsound run t --loud", "moonsound: there is no option --loud" SEE_HELP},
    {"moonsound run t --explain=1", "moonsound: --explain=1: this option takes no value" SEE_HELP},
    {"moonsound run t --ra=8000 --ro r --r x", "moonsound: there is no option --r; it could be "
                                               "short for --rom or --rate or --record" SEE_HELP},
    {"moonsound play t --volume 61",
     "moonsound: --volume takes decibels from -60 to 60, such as 12 or -4.5, not '61'" SEE_HELP},
    {"moonsound a.vgm",
     "moonsound: 'a.vgm' is not a command; to hear a file, use: moonsound play a.vgm\n"},
    {"moonsound render t a.wav",
     "moonsound: render takes only one FILE; to write 'a.wav', put -o before it" SEE_HELP},
    {"moonsound rom build --soundfnt x",
     "moonsound: there is no option --soundfnt; usage: moonsound rom build -o OUT\n"},
    {"printf 'AB\\020@\\000\\000' > c; moonsound play c",
     "c: this is an MSX cartridge image; run it with 'moonsound openmsx -cart FILE'\n"},
    {"moonsound run t -xy", "moonsound: there is no option -x" SEE_HELP},
    {"moonsound run t --rom", "moonsound: --rom needs a value" SEE_HELP},
    {"moonsound play t -o a.wav",
     "moonsound: -o goes with render and rom build, not with play" SEE_HELP},
    {"moonsound render t", "moonsound: render needs -o OUT, such as -o song.wav" SEE_HELP},
    {"moonsound render t t -o -", "moonsound: render takes only one FILE" SEE_HELP},
    {"moonsound run t t --record r", "moonsound: --record takes only one FILE" SEE_HELP},
    {"moonsound basic t t", "moonsound: basic takes only one FILE" SEE_HELP},
    {"moonsound basic --seconds 1",
     "moonsound: --seconds goes with run, check, play and render, not with basic" SEE_HELP},
    {"moonsound basic none", "none: cannot read it: No such file or directory\n"},
    {"moonsound play t --rate 48k",
     "moonsound: --rate takes a whole number of hertz, 1000 to 768000, not '48k'" SEE_HELP},
    {"moonsound run t --seconds -1",
     "moonsound: --seconds takes a number such as 30 or 2.5, not '-1'" SEE_HELP},
    {"moonsound play t --loops 0",
     "moonsound: --loops takes a whole number, 1 to 10000, not '0'" SEE_HELP},
    {"moonsound run t --mute fm1",
     "moonsound: --mute goes with play and render, not with run" SEE_HELP},
    {"moonsound play t --stems d", "moonsound: --stems goes with render, not with play" SEE_HELP},
    {"moonsound render t --stems ''",
     "moonsound: --stems needs a folder's name, such as . for this one" SEE_HELP},
    {"moonsound run t --allow busy",
     "moonsound: --allow goes with check and render, not with run" SEE_HELP},
    {"moonsound render t --solo fm -o a.vgm",
     "moonsound: a VGM log keeps every voice; leave out --mute and --solo" SEE_HELP},
    {"moonsound play t --solo fm", "moonsound: --solo: none of the devices has voices\n"},
    {"echo wait 1 | moonsound play - --mute fm1,fm19",
     "moonsound: --mute: there is no voice 'fm19'; choose from fm1-18, wave1-24\n"},
    {"echo wait 1 | moonsound check - t --allow busy,slow",
     "moonsound: --allow: there is no tag 'slow'; choose from locked, busy, loading, "
     "memory-mode-off, memory-mode-on, no-memory, not-wired, retrigger, bad-header, timer-irq, "
     "test-register, octave, memory-type, forbidden-read, no-tone, no-device\n"},
    {"moonsound run t --sram 999", "t: --sram: too much RAM\n"},
    {"moonsound run t --kernels avx2", "t: none of its devices takes --kernels; leave that out\n"},
    {"moonsound run t > /dev/full", "standard output: cannot write: No space left on device\n"},
};

START_TEST(explains_misuse)
{
    command_write_file("t", "device probe\nin 10\n");
    command_expect(misuses[_i][0], 2, "", misuses[_i][1]);
}
END_TEST

START_TEST(gives_help_and_version)
{
    command_expect("moonsound --version", 0, PACKAGE_STRING "\n", "");
    command_expect("moonsound --help > a && grep -c Usage a", 0, "1\n", "");
    command_expect("moonsound 2> b; echo $?; cmp a b", 0, "2\n", "");
    command_expect(
        "moonsound help | cmp - a && moonsound play -h > b && moonsound help play | cmp - b", 0, "",
        "");
}
END_TEST

static const char *const helps[][2] = {
    {"run", "--explain,"},     {"check", "--explain,--allow,"},
    {"play", "--mute,"},       {"render", "-o,--mute,--stems,--allow,"},
    {"openmsx", "--install,"}, {"rom build", "-o,"},
};

START_TEST(each_command_has_an_example_and_only_its_own_options)
{
    command_result result = command_run(
        "moonsound %s --help > a && grep -A1 Example a | grep -q '^  moonsound %s ' && "
        "grep -oE '^  (-o|--explain|--allow|--mute|--stems|--install)' a | xargs printf '%%s,'",
        helps[_i][0], helps[_i][0]);
    ck_assert_int_eq(result.status, 0);
    ck_assert_str_eq(result.out, helps[_i][1]);
}
END_TEST

START_TEST(abbreviations_keep_their_meaning)
{
    command_expect(
        "echo wait 2s | moonsound render - --o a.raw --so fm --st d --k portable --se 1 && "
        "wc -c < a.raw",
        0, "176400\n", "");
}
END_TEST

START_TEST(volume_scales_the_sound_and_goes_into_a_vgm_file)
{
    command_write_file(
        "t",
        "pace 100\nout C4 23\nout C5 21\nout C4 63\nout C5 F0\nout C4 B0\nout C5 32\nwait 50ms\n");
    command_expect(
        "peak() { moonsound render \"$@\" -o - | od -An -v -td2 -w2 | sort -n | tail -n 1; }; "
        "moonsound render t --volume 6.02 -o a.vgm && plain=$(peak t) && [ $plain -gt 1000 ] && "
        "for loud in $(peak t --volume +6.02) $(peak a.vgm) $(peak t --volume -6.02); do "
        "echo $(((100 * loud + plain / 2) / plain)); done",
        0, "200\n200\n50\n", "");
}
END_TEST

START_TEST(names_may_be_in_either_case)
{
    command_write_file("Rom", "R");
    command_expect(
        "echo wait 1s | moonsound render - --device MoonSound --tap FM --option SRAM=256 "
        "--kernels Portable --option Kernels=PORTABLE -o - | wc -c && echo in 13 | "
        "moonsound check - --device Probe --option ROM=Rom --allow TIMER-IRQ",
        0, "198060\n52\n", "");
}
END_TEST

START_TEST(each_file_has_a_fresh_device_and_the_worst_status_wins)
{
    command_write_file("a", "device probe\nin 10\nout 10 7\nwait 5\n");
    command_write_file("b", "device probe\nirq 1\n");
    command_expect("moonsound run a b - < a 2>&1", 1,
                   "00\nb:2: irq at tick 0 (0.000000 s): wanted 1, got 0\n00\n", "");
    command_expect("moonsound run none b a 2> log", 2, "00\n", "");
}
END_TEST

START_TEST(flags_win)
{
    command_write_file("r", "R");
    command_expect("mkdir d", 0, "", "");
    command_write_file("d/t", "device probe\noption sram 999\noption rom none\nin 12\nin 13\n");
    command_expect("moonsound run --sram=3 d/t --rom r", 0, "03\n52\n", "");
}
END_TEST

START_TEST(a_recording_replays_to_itself)
{
    command_write_file("t", "device probe\nclock 500\npace 2\nout 10 1 2\nin 10\nreset\nwait 1s\n");
    command_expect("moonsound run t --sram 4 --seconds 0.5 --record -", 0,
                   "device probe\noption base 10\noption sram 4\nclock 500\nout 10 01\nwait 2\n"
                   "out 10 02\nwait 2\nin 10 02\nwait 2\nreset\nwait 244\n",
                   "02\n");
    command_write_file("a \"#\\\n.rom", "R");
    command_expect("mkdir d && moonsound run t --rom a*.rom --record d/1 && "
                   "moonsound run d/1 --record 2 && cmp d/1 2 && grep -c 'option rom' 2",
                   0, "02\n1\n", "");
}
END_TEST

static const struct {
    const char *module, *line, *message;
} left_out[] = {
    {"sdl-output", "play t",
     "moonsound: this build was made without live sound, which needs SDL 2 "
     "(on Debian: libsdl2-dev)\n"},
    {"sndfile-output", "render t -o a.wav",
     "a.wav: this build was made without WAV and FLAC output, which needs libsndfile "
     "(on Debian: libsndfile1-dev)\n"},
    {"soxr-resampler", "render t --rate 8000 -o a.raw",
     "a.raw: this build was made without rate conversion, which needs soxr "
     "(on Debian: libsoxr-dev)\n"},
};

START_TEST(names_the_library_of_a_part_that_was_left_out)
{
    command_drop_free_rom();
    command_write_file("t", "device probe\nwait 1s\n");
    ck_assert_int_eq(command_run("rm bare/modules/.libs/%s.so", left_out[_i].module).status, 0);
    command_result result = command_run("moonsound %s", left_out[_i].line);
    ck_assert_int_eq(result.status, 2);
    ck_assert_str_eq(result.err, left_out[_i].message);
    command_expect("ls && moonsound render t -o - | wc -c", 0, "bare\nt\n40000\n", "");
}
END_TEST

int main(void)
{
    TCase *tests = probe_case();
    ADD_TABLE_TEST(tests, explains_misuse, misuses);
    tcase_add_test(tests, gives_help_and_version);
    tcase_add_test(tests, each_file_has_a_fresh_device_and_the_worst_status_wins);
    ADD_TABLE_TEST(tests, each_command_has_an_example_and_only_its_own_options, helps);
    tcase_add_test(tests, abbreviations_keep_their_meaning);
    tcase_add_test(tests, volume_scales_the_sound_and_goes_into_a_vgm_file);
    tcase_add_test(tests, names_may_be_in_either_case);
    tcase_add_test(tests, flags_win);
    tcase_add_test(tests, a_recording_replays_to_itself);
    ADD_TABLE_TEST(tests, names_the_library_of_a_part_that_was_left_out, left_out);
    return run_case("usage", tests);
}
