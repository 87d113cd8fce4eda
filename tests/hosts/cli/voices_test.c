/* Muting, stems, logs, the timeline and the live display, with the real MoonSound. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "tests/hosts/cli/probe.h"
#include "tests/hosts/cli/pty.h"

#define FM1                                                                                        \
    "out C4 23\nout C5 21\nout C4 63\nout C5 F0\nout C4 A0\nout C5 44\nout C4 B0\nout C5 32\n"
#define FM2                                                                                        \
    "out C4 24\nout C5 21\nout C4 64\nout C5 F0\nout C4 A1\nout C5 99\nout C4 B1\nout C5 2D\n"
#define DUET FM1 "wait 120ms\n" FM2 "wait 80ms\n"

START_TEST(mute_and_solo_leave_the_chosen_voices)
{
    command_write_file("duet", DUET);
    command_write_file("one", FM1 "wait 200ms\n");
    command_expect("moonsound render one -o a.raw && "
                   "moonsound render duet --mute fm2,wave --mute fm3-4 -o - | cmp - a.raw && "
                   "moonsound render duet --solo fm1-2 --mute fm2 -o - | cmp - a.raw && "
                   "! moonsound render duet --solo fm1 --solo fm2 -o - | cmp -s - a.raw",
                   0, "", "");
}
END_TEST

START_TEST(stems_from_a_pipe_are_the_solos)
{
    command_write_file("duet", DUET);
    command_expect("cat duet | moonsound render - --stems d && ls -A d && for v in fm1 fm2; do "
                   "moonsound render duet --solo $v -o a.wav && cmp a.wav d/$v.wav; done",
                   0, "fm1.wav\nfm2.wav\n", "");
    command_expect("moonsound render duet --solo fm2 --rate 8000 --stems e -o e/all.wav && "
                   "cmp e/all.wav e/fm2.wav && ls -A e",
                   0, "all.wav\nfm2.wav\n", "");
}
END_TEST

START_TEST(stems_are_whole_or_absent)
{
    command_write_file("duet", DUET);
    command_expect("(ulimit -f 20; moonsound render duet --solo fm1-2 --stems d); echo $?; ls -A",
                   0, "2\nduet\n", "d/fm1.wav: cannot write: File too large\n");
    command_expect("moonsound render duet --solo fm1 --stems x/y && ls x/y", 0, "fm1.wav\n", "");
    command_expect("moonsound render duet --stems duet", 2, "",
                   "duet: cannot make this folder: File exists\n");
    command_expect("moonsound render duet --stems . -o fm7.wav", 2, "",
                   "./fm7.wav: this is also a stem; choose another name\n");
    command_expect("mkdir d; ln -s fm1.wav d/fm2.wav; moonsound render duet --stems d", 2, "",
                   "d/fm2.wav: this link leads to the stem d/fm1.wav; remove it\n");
    command_expect("mv duet fm1.wav; moonsound render fm1.wav --stems .", 2, "",
                   "./fm1.wav: this is also an input, and would be lost; choose another name\n");
}
END_TEST

START_TEST(a_log_keeps_the_sound_and_the_ring_out)
{
    command_write_file("duet", DUET);
    command_expect("moonsound render duet -o a.vgm --record b.VGM && cmp a.vgm b.VGM && "
                   "moonsound render duet -o a.raw && moonsound render a.vgm -o - | cmp - a.raw",
                   0, "", "");
    command_write_file("p", "10 FOR I=1 TO 4:READ R,V:OUT &HC4,R:OUT &HC5,V:NEXT\n"
                            "20 DATA &H23,&H21,&H63,&HF0,&HA0,&H44,&HB0,&H32\n");
    command_expect("moonsound render p --seconds 1 -o a.vgm --record b.vgm && "
                   "moonsound render a.vgm -o - | wc -c && "
                   "[ $(moonsound render b.vgm -o - | wc -c) -lt 88200 ]",
                   0, "176400\n", "");
}
END_TEST

static void put32(uint8_t *at, size_t value)
{
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(value >> 8 * i);
}

/* Plays a constant from ROM data of its own, with a loop of 0.1 s. */
static void write_log(const char *name, uint8_t volume)
{
    static const char commands[] =
        "\x67\x66\x84\x18\0\0\0\0\0\x20\0\0\0\0\0"
        "\0\0\x0C\0\0\xFF\xFE\0\xF0\0\x0F\0\x40\x40\x40\x40"
        "\xD0\2\x20\0\xD0\2\x38\0\xD0\2\x08\0\x61\x44\0\xD0\2\x50\1\xD0\2\x68\x80"
        "\x61\x3A\x11\x66";
    uint8_t log[256 + sizeof commands - 1] = "Vgm ";
    put32(log + 0x04, sizeof log - 0x04);
    put32(log + 0x08, 0x171);
    put32(log + 0x18, 0x44 + 4410);
    put32(log + 0x1C, sizeof log - 4 - 0x1C);
    put32(log + 0x20, 4410);
    put32(log + 0x34, 256 - 0x34);
    put32(log + 0x60, 33868800);
    log[0x7C] = volume;
    memcpy(log + 256, commands, sizeof commands - 1);
    FILE *file = fopen(name, "w");
    ck_assert_uint_eq(fwrite(log, 1, sizeof log, file), sizeof log);
    fclose(file);
}

static int left_sample(command_result sound, size_t frame)
{
    ck_assert_str_eq(sound.err, "");
    ck_assert_uint_lt(frame, sound.out_size / 4);
    return ((const int16_t *)sound.out)[2 * frame];
}

START_TEST(a_log_has_its_rom_data_volume_and_fade)
{
    write_log("a.vgm", 0);
    write_log("half.vgm", 0xE0);
    int level = left_sample(command_run("moonsound render a.vgm -o -"), 4000);
    ck_assert_int_gt(level, 1000);
    ck_assert_int_eq(left_sample(command_run("moonsound render half.vgm -o -"), 4000),
                     (level + 1) / 2);
    command_expect("moonsound render a.vgm --tap wave -o a.raw && "
                   "moonsound render half.vgm --tap wave -o - | cmp - a.raw",
                   0, "", "");

    command_result looped = command_run("moonsound render a.vgm --loops 3 -o -");
    size_t start = 0x44 + 3 * 4410, fade = looped.out_size / 4 - start;
    ck_assert_int_eq(left_sample(looped, start), level);
    ck_assert_int_le(abs(left_sample(looped, start + fade / 2) - level / 2), 1);
    ck_assert_int_le(left_sample(looped, start + fade - 1), 1);

    command_expect(
        "moonsound run a.vgm --record r", 0, "",
        "r: the trace lacks the ROM data that the program brings; record a .vgm to keep it\n");
}
END_TEST

START_TEST(the_timeline_has_the_voices_and_the_warnings)
{
    command_write_file("duet", "out 7E 08\nout 7F 00\n" DUET);
    command_expect(
        "moonsound render duet -o a.svg && moonsound render duet --allow locked -o b.SVG && "
        "grep -q '>fm2<' a.svg && grep -q locked a.svg && ! grep -q locked b.SVG && "
        "tail -n 1 b.SVG",
        0, "</svg>\n", "");
}
END_TEST

START_TEST(keys_pause_skip_and_quit)
{
    command_write_file("first", FM1 "wait 100s\n");
    command_write_file("second", FM2 "wait 100s\n");
    pty_start("TERM=xterm SDL_AUDIODRIVER=dummy moonsound play first second missing");
    pty_expect("first");
    pty_type(" ");
    pty_expect("paused");
    pty_type("n");
    pty_expect("second");
    pty_type("q");
    pty_finish(0);
}
END_TEST

START_TEST(basic_keeps_its_keys)
{
    command_write_file("p", "10 PRINT \"go\":FOR I=1 TO 200:NEXT:INPUT A$:PRINT A$;\"!\"\n");
    pty_start("TERM=xterm SDL_AUDIODRIVER=dummy moonsound play p");
    pty_expect("go");
    pty_type("n q\r");
    pty_expect("n q!");
    pty_finish(0);
}
END_TEST

int main(void)
{
    TCase *tests = probe_case();
    tcase_add_test(tests, mute_and_solo_leave_the_chosen_voices);
    tcase_add_test(tests, stems_from_a_pipe_are_the_solos);
    tcase_add_test(tests, stems_are_whole_or_absent);
    tcase_add_test(tests, a_log_keeps_the_sound_and_the_ring_out);
    tcase_add_test(tests, a_log_has_its_rom_data_volume_and_fade);
    tcase_add_test(tests, the_timeline_has_the_voices_and_the_warnings);
    tcase_add_test(tests, keys_pause_skip_and_quit);
    tcase_add_test(tests, basic_keeps_its_keys);
    return run_case("voices", tests);
}
