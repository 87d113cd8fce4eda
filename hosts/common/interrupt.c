#include "hosts/common/interrupt.h"

#include <stddef.h>

volatile sig_atomic_t interrupt_signal;

static void note_signal(int number)
{
    if (!interrupt_signal)
        interrupt_signal = number;
}

void interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    const struct sigaction noting = {.sa_handler = note_signal};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction before;
        sigaction(numbers[i], NULL, &before);
        /* nohup must keep working, but a script must be able to stop its background job. */
        if (before.sa_handler != SIG_IGN || numbers[i] == SIGINT)
            sigaction(numbers[i], &noting, NULL);
    }
    /* A file size limit then fails a write, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}

void interrupt_pass_on(void)
{
    if (interrupt_signal) {
        signal(interrupt_signal, SIG_DFL);
        raise(interrupt_signal);
    }
}

bool interrupt_forget_ctrl_c(void)
{
    bool was = interrupt_signal == SIGINT;
    if (was)
        interrupt_signal = 0;
    return was;
}
