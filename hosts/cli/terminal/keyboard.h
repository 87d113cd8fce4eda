/* Standard input as an MSX's keyboard. It is read byte by byte, so what is left stays for others.
 */
#ifndef HOSTS_CLI_TERMINAL_KEYBOARD_H
#define HOSTS_CLI_TERMINAL_KEYBOARD_H

#include <stdbool.h>

#include "drivers/driver.h"

/* Makes keys arrive at once and without echo. False while the process is in the background.
 * Ctrl-Z and fatal signals give the terminal back, so call it before each read. */
bool terminal_take(void);
void terminal_give_back(void);

/* Whether the process was stopped since the last call. */
bool terminal_was_suspended(void);

enum { KEY_RETURN = 0x0D, KEY_RIGHT = 0x1C, KEY_LEFT = 0x1D };

bool keyboard_is_terminal(void);

/* Both wait for at most so long, or until a signal, and may return DRIVER_NO_KEY or
 * DRIVER_NO_MORE_KEYS. A byte is as it came, and a key is as driver_host's next_key has it. */
int keyboard_byte(int wait_ms);
int keyboard_key(int wait_ms);

/* Lets keys come again after Ctrl-D. */
void keyboard_reopen(void);

#endif
