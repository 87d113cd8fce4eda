/* Ctrl-C and its kin only set a flag, so that outputs are completed or removed before the end. */
#ifndef HOSTS_INTERRUPT_H
#define HOSTS_INTERRUPT_H

#include <signal.h>
#include <stdbool.h>

/* The signal that asked to stop, or 0. It also makes a blocked read or write fail. */
extern volatile sig_atomic_t interrupt_signal;

void interrupt_catch(void);

/* Ends the process by that signal, if there was one, so that a calling script stops too. */
void interrupt_pass_on(void);

/* Forgets the signal if it was Ctrl-C, and returns whether it was. */
bool interrupt_forget_ctrl_c(void);

#endif
