/* play's display and keys, on a terminal. */
#include <poll.h>

#include "tests/hosts/cli/probe.h"
#include "tests/hosts/cli/pty.h"

#define PLAY "LC_ALL=C NO_COLOR=1 SDL_AUDIODRIVER=dummy moonsound play "
#define FM(number, value) "out C4 " #number "\nout C5 " #value "\n"
#define A4 "pace 100\n" FM(23, 21) FM(63, F0) FM(A0, 44) FM(B0, 32)
#define ERASED "\r\x1B[J"

static void setup(void)
{
    command_setup();
    command_write_file("a\x1B[2J", A4 "wait 90s\n");
    command_write_file("b", "wait 70s\n");
}

START_TEST(keys_pause_skip_and_quit)
{
    pty_start(PLAY "a* b b; echo ended $?");
    pty_expect("playing 0:00 / 1:30  a\\x1B[2J");
    pty_expect("fm1 A4  ######");
    pty_expect("wave24     ......");
    pty_expect("space: pause  n: next  q: quit");
    pty_type(" ");
    pty_expect("paused ");
    pty_type(" ");
    pty_expect("playing ");
    pty_type(" n");
    pty_expect(" / 1:10  b");
    pty_type("q");
    pty_expect(ERASED "ended 0");
    pty_finish(0);
}
END_TEST

/* Without the pause, the file would end and the keys would go unread. */
START_TEST(a_pause_holds_the_time_and_survives_ctrl_z)
{
    command_avoid_valgrind();
    pty_start("set -m; " PLAY "b --seconds 0.6; echo stopped; read line; fg");
    pty_type(" ");
    pty_expect("paused ");
    poll(NULL, 0, 700);
    pty_type("\x1A");
    pty_expect(ERASED);
    pty_expect("stopped");
    pty_expect_cooked(true);
    pty_type("\n");
    pty_expect("paused  0:00");
    pty_type("\x03");
    pty_expect(ERASED);
    pty_finish(0);
}
END_TEST

/* The note is over when the check fails, but is only then coming out of the sound card. */
START_TEST(messages_come_at_once_and_meters_with_the_sound)
{
    command_write_file("c", A4 "wait 80ms\n" FM(B0, 12) "wait 40ms\nin C4 55\nwait 200ms\n");
    pty_start(PLAY "c");
    pty_expect("q: quit");
    pty_expect(ERASED "c:14: ");
    pty_expect("fm1 A4  ");
    pty_finish(1);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("terminal");
    tcase_set_timeout(tests, 30);
    tcase_add_checked_fixture(tests, setup, command_teardown);
    tcase_add_test(tests, keys_pause_skip_and_quit);
#ifndef __SANITIZE_THREAD__ /* it blocks the signal that a handler raises again */
    tcase_add_test(tests, a_pause_holds_the_time_and_survives_ctrl_z);
#endif
    tcase_add_test(tests, messages_come_at_once_and_meters_with_the_sound);
    return run_case("live", tests);
}
