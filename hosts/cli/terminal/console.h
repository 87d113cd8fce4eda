/* What a driver sees of the user: its text, its keys, messages and the progress line, in order. */
#ifndef HOSTS_CLI_TERMINAL_CONSOLE_H
#define HOSTS_CLI_TERMINAL_CONSOLE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "drivers/driver.h"
#include "hosts/cli/terminal/live.h"
#include "hosts/cli/terminal/progress.h"

typedef struct screen {
    FILE *stream;
    bool is_terminal;
    bool line_open;
    int failure;        /* an errno */
    uint8_t partial[4]; /* a character may come in pieces */
    size_t partial_size;
} screen;

screen screen_on(FILE *stream);
void screen_print(screen *shown, const char *text, size_t size);
void screen_flush(screen *shown);

/* Flushes, and on a terminal ends an open line, so that other text can follow. */
void screen_make_way(screen *shown);

typedef struct console {
    const char *path; /* what messages are about */
    screen screen;
    bool live; /* sound sets the pace, so nothing may block */
    bool has_keys;
    const msxbus *bus; /* NULL until there is one */
    progress progress;
    live_view *display; /* or NULL */
    bool check_failed;
    msx_ticks last_asked; /* for a key that was not there */
    int64_t due_us;
} console;

driver_host console_host(console *user);

/* That host's `proceed`, for a caller that adds conditions. The context is the console. */
bool console_proceed(void *context);

void console_print(console *user, const char *text, size_t size);

/* The file as messages name it. */
const char *console_file_name(const console *user);

/* Call it before printing a message. */
void console_make_way(console *user);
void console_report(console *user, uint64_t line, const char *text);

/* False, with a whole message, if any of the text could not be written. */
bool console_flush(console *user, msx_error *error);

#endif
