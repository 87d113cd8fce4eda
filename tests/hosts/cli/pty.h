/* Runs a line of sh on a pseudo-terminal, one at a time, and plays the user. */
#ifndef TESTS_PTY_H
#define TESTS_PTY_H

#include <stdbool.h>

void pty_start(const char *line);
void pty_type(const char *keys);

/* Waits until this is shown, after what the last call found. */
void pty_expect(const char *text);

/* Waits until the terminal echoes and reads by lines, or does neither. */
void pty_expect_cooked(bool cooked);

/* Waits for the end, and asserts the status and that the terminal's mode is as at the start. */
void pty_finish(int status);

#endif
