#include "hosts/cli/terminal/keyboard.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stddef.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* --- The terminal's mode */

static struct termios original, ours;
static bool modes_known;
static volatile sig_atomic_t taken, suspended;

static void catch_once(int number);

void terminal_give_back(void)
{
    if (!taken)
        return;
    /* A line editor may have refined the mode. */
    tcgetattr(STDIN_FILENO, &ours);
    tcsetattr(STDIN_FILENO, TCSANOW, &original);
    taken = false;
}

static void give_back_and_obey(int number)
{
    int saved = errno;
    terminal_give_back();
    raise(number);
    suspended = true;
    catch_once(number);
    errno = saved;
}

static void catch_once(int number)
{
    const struct sigaction once = {.sa_handler = give_back_and_obey,
                                   .sa_flags = (int)(SA_RESETHAND | SA_NODEFER | SA_RESTART)};
    struct sigaction before;
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler == SIG_DFL)
        sigaction(number, &once, NULL);
}

static bool learn_modes(void)
{
    /* Those of interrupt.h end the process in an orderly way. */
    static const int numbers[] = {SIGTSTP, SIGQUIT, SIGABRT, SIGSEGV, SIGBUS, SIGFPE,
                                  SIGILL,  SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
    if (tcgetattr(STDIN_FILENO, &original) != 0)
        return false;
    ours = original;
    ours.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    ours.c_cc[VMIN] = 1;
    ours.c_cc[VTIME] = 0;
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        catch_once(numbers[i]);
    return true;
}

bool terminal_take(void)
{
    if (taken)
        return true;
    pid_t foreground = tcgetpgrp(STDIN_FILENO);
    if (foreground > 0 && foreground != getpgrp())
        return false;
    modes_known = modes_known || learn_modes();
    if (modes_known) {
        taken = true;
        tcsetattr(STDIN_FILENO, TCSANOW, &ours);
    }
    return true;
}

bool terminal_was_suspended(void)
{
    bool was = suspended;
    suspended = false;
    return was;
}

/* --- Keys */

enum { CTRL_D = 0x04, ESCAPE = 0x1B, SEQUENCE_WAIT_MS = 25, MAX_SEQUENCE = 16 };

static struct {
    bool examined, is_terminal;
    bool started, ended, after_return;
    int typed_ahead; /* bytes from before the terminal was taken */
    int put_back;
} keys = {.put_back = DRIVER_NO_KEY};

bool keyboard_is_terminal(void)
{
    if (!keys.examined)
        keys.is_terminal = isatty(STDIN_FILENO);
    keys.examined = true;
    return keys.is_terminal;
}

static bool may_read(void)
{
    if (!keyboard_is_terminal())
        return true;
    if (!terminal_take())
        return false;
    if (!keys.started)
        ioctl(STDIN_FILENO, FIONREAD, &keys.typed_ahead);
    keys.started = true;
    return true;
}

int keyboard_byte(int wait_ms)
{
    int held = keys.put_back;
    keys.put_back = DRIVER_NO_KEY;
    if (held != DRIVER_NO_KEY)
        return held;
    struct pollfd source = {.fd = may_read() ? STDIN_FILENO : -1, .events = POLLIN};
    if (poll(&source, 1, wait_ms) <= 0)
        return DRIVER_NO_KEY;
    uint8_t byte;
    ssize_t count = read(STDIN_FILENO, &byte, 1);
    if (count <= 0)
        return count < 0 && (errno == EINTR || errno == EAGAIN) ? DRIVER_NO_KEY
                                                                : DRIVER_NO_MORE_KEYS;
    if (keys.typed_ahead == 0)
        return byte;
    /* A terminal that still reads by lines keeps Ctrl-D as a zero. */
    keys.typed_ahead--;
    return byte == 0 ? CTRL_D : byte;
}

/* A key that an MSX lacks gives none. */
static int key_after_escape(void)
{
    static const struct {
        const char *sequence;
        uint8_t key;
    } known[] = {{"C", KEY_RIGHT}, {"D", KEY_LEFT}, {"A", 0x1E},  {"B", 0x1F},
                 {"H", 0x0B},      {"1~", 0x0B},    {"2~", 0x12}, {"3~", 0x7F}};
    int byte = keyboard_byte(SEQUENCE_WAIT_MS);
    if (byte != '[' && byte != 'O') {
        keys.put_back = byte;
        return ESCAPE;
    }
    char sequence[MAX_SEQUENCE + 1] = {0};
    for (size_t i = 0; i < MAX_SEQUENCE && (byte = keyboard_byte(SEQUENCE_WAIT_MS)) >= 0; i++) {
        sequence[i] = (char)byte;
        if (byte >= '@')
            break;
    }
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (strcmp(sequence, known[i].sequence) == 0)
            return known[i].key;
    return DRIVER_NO_KEY;
}

static int typed_key(int wait_ms)
{
    int byte = keyboard_byte(wait_ms);
    if (byte == ESCAPE)
        return key_after_escape();
    return byte == CTRL_D ? DRIVER_NO_MORE_KEYS : byte;
}

static int piped_key(int wait_ms)
{
    int byte = keyboard_byte(wait_ms);
    if (byte == '\n' && keys.after_return) {
        keys.after_return = false;
        byte = keyboard_byte(wait_ms);
    }
    if (byte != DRIVER_NO_KEY)
        keys.after_return = byte == '\r';
    return byte;
}

int keyboard_key(int wait_ms)
{
    if (keys.ended)
        return DRIVER_NO_MORE_KEYS;
    int key = keyboard_is_terminal() ? typed_key(wait_ms) : piped_key(wait_ms);
    keys.ended = key == DRIVER_NO_MORE_KEYS;
    return key == '\n' ? KEY_RETURN : key;
}

void keyboard_reopen(void)
{
    keys.ended = false;
}
