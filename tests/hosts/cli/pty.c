#include "tests/hosts/cli/pty.h"

#include <check.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

/* Only there to end a hang, and long enough for valgrind. */
enum { PATIENCE_MS = 30000 };

static int master, slave;
static pid_t child;
static struct termios first_mode;
static char shown[1 << 16];
static size_t shown_size, matched;

static void become_shell(const char *line)
{
    /* A test that runs in the background inherits these as ignored. */
    signal(SIGINT, SIG_DFL);
    signal(SIGTSTP, SIG_DFL);
    setsid();
    ioctl(slave, TIOCSCTTY, 0);
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        dup2(slave, descriptor);
    setenv("TERM", "vt100", 1);
    execl("/bin/sh", "sh", "-c", line, (char *)NULL);
    _exit(127);
}

void pty_start(const char *line)
{
    master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    ck_assert(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0);
    slave = open(ptsname(master), O_RDWR | O_NOCTTY | O_CLOEXEC);
    ck_assert_int_eq(tcgetattr(slave, &first_mode), 0);
    ioctl(slave, TIOCSWINSZ, &(struct winsize){.ws_row = 24, .ws_col = 200});
    shown_size = matched = 0;
    shown[0] = '\0';
    child = fork();
    if (child == 0)
        become_shell(line);
    ck_assert_int_gt(child, 0);
}

void pty_type(const char *keys)
{
    ck_assert_int_eq(write(master, keys, strlen(keys)), strlen(keys));
}

void pty_expect(const char *text)
{
    const char *found;
    while (!(found = strstr(shown + matched, text))) {
        ck_assert_msg(poll(&(struct pollfd){master, POLLIN}, 1, PATIENCE_MS) > 0,
                      "\"%s\" is not in \"%.1000s\"", text, shown + matched);
        ssize_t count = read(master, shown + shown_size, sizeof shown - 1 - shown_size);
        ck_assert_int_gt(count, 0);
        shown_size += (size_t)count;
        shown[shown_size] = '\0';
    }
    matched = (size_t)(found - shown) + strlen(text);
}

void pty_expect_cooked(bool cooked)
{
    struct termios mode;
    for (int waited = 0; waited < PATIENCE_MS; waited++) {
        tcgetattr(slave, &mode);
        if ((mode.c_lflag & (ICANON | ECHO)) == (cooked ? ICANON | ECHO : 0))
            return;
        poll(NULL, 0, 1);
    }
    ck_abort_msg("the terminal did not become %s", cooked ? "cooked" : "raw");
}

void pty_finish(int status)
{
    int got = 0;
    ck_assert_int_eq(waitpid(child, &got, 0), child);
    ck_assert_int_eq(WIFEXITED(got) ? WEXITSTATUS(got) : 128 + WTERMSIG(got), status);
    struct termios mode;
    ck_assert_int_eq(tcgetattr(master, &mode), 0);
    ck_assert_uint_eq(mode.c_lflag, first_mode.c_lflag);
    ck_assert_uint_eq(mode.c_iflag, first_mode.c_iflag);
    ck_assert_mem_eq(mode.c_cc, first_mode.c_cc, sizeof mode.c_cc);
    close(slave);
    close(master);
}
