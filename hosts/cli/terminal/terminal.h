/* The mode of the terminal on standard input. */
#ifndef HOSTS_CLI_TERMINAL_TERMINAL_H
#define HOSTS_CLI_TERMINAL_TERMINAL_H

#include <stdbool.h>

/* Makes keys arrive at once and without echo. False while the process is in the background.
 * Ctrl-Z and fatal signals give the terminal back, so call it before each read. */
bool terminal_take(void);
void terminal_give_back(void);

/* Whether the process was stopped since the last call. */
bool terminal_was_suspended(void);

#endif
