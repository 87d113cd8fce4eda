#include "hosts/cli/terminal/terminal.h"

#include <errno.h>
#include <signal.h>
#include <stddef.h>
#include <termios.h>
#include <unistd.h>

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
