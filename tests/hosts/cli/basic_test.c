/* BASIC programs' keys and last notes, and the Ok prompt. */
#include <stdint.h>

#include "tests/hosts/cli/probe.h"
#include "tests/hosts/cli/pty.h"

#define DISK_DRIVER "SDL_AUDIODRIVER=disk SDL_DISKAUDIOFILE=heard "
#define FM(number, value) "OUT&HC4,&H" #number ":OUT&HC5,&H" #value ":"
#define NOTE FM(23, 21) FM(63, F0) FM(83, 08) FM(A0, 44) FM(B0, 32)
#define SHOW_KEYS "10 PRINT ASC(INPUT$(1));:GOTO 10\n"

enum { RATE = 44100 };

typedef struct sound {
    size_t frames, loud_frames;
} sound;

static sound sound_from(const char *line, int status)
{
    command_result result = command_run("%s", line);
    ck_assert_int_eq(result.status, status);
    sound found = {result.out_size / sizeof(int16_t[2])};
    for (size_t i = 0; i < found.frames; i++)
        found.loud_frames += abs(((const int16_t *)result.out)[2 * i]) > 100;
    return found;
}

START_TEST(piped_keys_do_not_depend_on_when_they_come)
{
    command_write_file("p", "10 FOR I=1 TO 7:PRINT ASC(INKEY$);:NEXT:PRINT CHR$(200)\n");
    command_expect("printf 'a\\r\\nb\\r\\r\\n\\n\\4' | moonsound run p --record 1", 0,
                   " 97  13  98  13  13  13  4 \xC8\n", "");
    command_expect("(printf 'a\\r'; sleep 0.2; printf '\\nb\\r\\r\\n\\n\\4') | "
                   "moonsound run p --record 2 > log && cmp 1 2",
                   0, "", "");
}
END_TEST

START_TEST(a_program_is_not_its_own_keys)
{
    command_write_file("p", "10 PRINT LEN(INKEY$)\n");
    command_expect("moonsound run p - /dev/stdin < p 2> log | head -1", 0, " 0 \n", "");
}
END_TEST

START_TEST(play_sounds_while_a_pipe_is_empty)
{
    command_write_file("p", "10 " NOTE "A$=INPUT$(1)\n");
    sound heard = sound_from("mkfifo k; " DISK_DRIVER "moonsound play p --seconds 0.2 0<> k && "
                             "cat heard",
                             0);
    ck_assert_uint_gt(heard.loud_frames, RATE / 10);
}
END_TEST

static const struct {
    const char *program, *flags;
    int status;
    double shortest, longest;
} endings[] = {
    {"10 END\n", "", 0, 0, 0.06},
    {"10 " NOTE "END\n", "", 0, 3, 3.1},
    {"10 " NOTE "ERROR 5\n", "", 1, 3, 3.1},
    {"10 " NOTE "END\n", "--seconds 1", 0, 1, 1},
    {"10 " NOTE FM(B0, 12) "END\n", "", 0, 0.12, 0.2},
};

START_TEST(notes_ring_out_but_not_in_the_recording)
{
    command_write_file("p", endings[_i].program);
    setenv("FLAGS", endings[_i].flags, 1);
    sound made = sound_from("moonsound render p $FLAGS --record r -o -", endings[_i].status);
    ck_assert_double_ge(made.frames, endings[_i].shortest * RATE);
    ck_assert_double_le(made.frames, endings[_i].longest * RATE);
    ck_assert_uint_lt(sound_from("moonsound render r -o -", 0).frames, RATE / 10);
}
END_TEST

START_TEST(a_terminal_gives_msx_keys_and_gets_only_text)
{
    command_write_file("p",
                       "5 PRINT \"\xC3\xA9\"CHR$(155)CHR$(194)CHR$(155)CHR$(226)\"!\"\n" SHOW_KEYS);
    pty_start("exec moonsound run p");
    pty_expect("\xC3\xA9???\?!\r\n");
    pty_expect_cooked(false);
    pty_type("a\r\x1B[C\x1B[D\x1BOA\x1B[15~\x1B[B\x1B");
    pty_expect(" 97  13  28  29  30  31  27 ");
    pty_type("\x04");
    pty_finish(1);
}
END_TEST

START_TEST(ctrl_z_and_ctrl_c_give_the_terminal_back)
{
    command_write_file("p", SHOW_KEYS);
    command_avoid_valgrind();
    pty_start("set -m; moonsound run p; echo stopped; read line; fg");
    pty_expect_cooked(false);
    pty_type("\x1A");
    pty_expect("stopped");
    pty_expect_cooked(true);
    pty_type("\n");
    pty_expect_cooked(false);
    pty_type("\x03");
    pty_finish(130);
}
END_TEST

/* At full speed it would end, or show a later time, before the progress line first appears. */
START_TEST(polling_a_terminal_keeps_to_real_time)
{
    command_write_file("p", "10 IF INKEY$=\"\" THEN 10\n");
    pty_start("exec moonsound run p --seconds 20");
    pty_expect_cooked(false);
    pty_expect("running 0:00");
    pty_type("x");
    pty_finish(0);
}
END_TEST

START_TEST(the_prompt_sounds_edits_and_breaks)
{
    pty_start(DISK_DRIVER "exec moonsound basic --record r");
    pty_expect("Ctrl-D quits.\r\nOk\r\n");
    pty_type(NOTE "\r");
    pty_expect("Ok\r\n");
    pty_type("PRINT 12\x1B[D+\r");
    pty_expect(" 3 \r\nOk\r\n");
    pty_type("\x1B[A0\r");
    pty_expect(" 21 \r\nOk\r\n");
    pty_type("dropped");
    pty_expect("dropped");
    pty_type("\x03");
    pty_expect("^C\r\n");
    pty_type("10 INPUT A:PRINT A*2\r20 GOTO 20\rRUN\r");
    pty_expect("? ");
    pty_type("45\x7F\r");
    pty_expect(" 8 \r\n");
    pty_type("\x03");
    pty_expect("Break in ");
    pty_expect("Ok\r\n");
    /* Only the idle prompt can make this much sound. */
    while (sound_from("sleep 0.1; cat heard", 0).loud_frames < RATE / 3)
        continue;
    pty_type("\x04");
    pty_finish(0);
    command_expect("grep -c '^out' r", 0, "10\n", "");
}
END_TEST

static const char *const locales[] = {"LC_ALL=C", "LC_ALL=xx_XX.UTF-8", "LC_ALL=C.UTF-8",
                                      "LC_ALL= LC_CTYPE= LANG="};

START_TEST(typed_bytes_are_kept_in_any_locale)
{
    setenv("LOCALE", locales[_i], 1);
    /* A VT100 gets NULs as padding, which would end the text. */
    pty_start("TERM=xterm SDL_AUDIODRIVER=dummy exec env $LOCALE moonsound basic");
    pty_expect("Ok\r\n");
    pty_type("PRINT LEN(\"caf\xC3\xA9\xC3\xA9\x7F\")\r");
    pty_expect(" 5 \r\nOk\r\n");
    pty_type("A$=\"caf\xE9\":PRINT LEN(A$);ASC(RIGHT$(A$,1))\r");
    pty_expect(" 4  233 \r\nOk\r\n");
    pty_type("\x1B[A\r");
    pty_expect(" 4  233 \r\nOk\r\n");
    pty_type("\x04");
    pty_finish(0);
}
END_TEST

START_TEST(the_prompt_loads_and_saves_from_a_pipe_without_a_sound_card)
{
    command_write_file("a \"b", "10 print 1\n");
    command_write_file("k", "20 ?2\r\nSAVE\"t\",A\nSAVE\"-\"\nNEW\nLOAD\"-\"\nRUN");
    command_expect("SDL_AUDIODRIVER=none moonsound basic a* < k 2> log && sed 's/(.*)/()/' log", 0,
                   "Ok\nOk\nOk\nOk\nOk\n 1 \n 2 \nOk\n"
                   "moonsound: no audio device (); going on without sound\n",
                   "");
    command_expect("head -2 t; head -c1 ./-", 0, "10 PRINT 1\r\n20 PRINT2\r\n\xFF", "");
}
END_TEST

#define LONG "four of these fill most of a line of a program"

START_TEST(save_loses_no_file)
{
    command_write_file("k",
                       "10 REM " LONG LONG LONG LONG "\n20 REM " LONG LONG LONG LONG
                       "\n30 REM " LONG LONG LONG LONG "\nSAVE\"old\"\nSAVE\"k\"\nSAVE\"r\"\n");
    command_write_file("old", "earlier\n");
    command_expect("(ulimit -f 1; SDL_AUDIODRIVER=dummy moonsound basic --record r < k) 2>&1 | "
                   "grep -v Ok; ls -A; cat old; head -c6 k",
                   0,
                   "old: cannot write: File too large\n"
                   "k: this is also an input, and would be lost; choose another name\n"
                   "r: this is the ROM or the recording; choose another name\n"
                   "k\nold\nr\nearlier\n10 REM",
                   "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("command");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_set_timeout(tests, 30);
    tcase_add_test(tests, piped_keys_do_not_depend_on_when_they_come);
    tcase_add_test(tests, a_program_is_not_its_own_keys);
    tcase_add_test(tests, play_sounds_while_a_pipe_is_empty);
    ADD_TABLE_TEST(tests, notes_ring_out_but_not_in_the_recording, endings);
    tcase_add_test(tests, a_terminal_gives_msx_keys_and_gets_only_text);
#ifndef __SANITIZE_THREAD__ /* it blocks the signal that a handler raises again */
    tcase_add_test(tests, ctrl_z_and_ctrl_c_give_the_terminal_back);
#endif
    tcase_add_test(tests, polling_a_terminal_keeps_to_real_time);
    tcase_add_test(tests, the_prompt_sounds_edits_and_breaks);
    ADD_TABLE_TEST(tests, typed_bytes_are_kept_in_any_locale, locales);
    tcase_add_test(tests, the_prompt_loads_and_saves_from_a_pipe_without_a_sound_card);
    tcase_add_test(tests, save_loses_no_file);
    return run_case("basic", tests);
}
