/* What a driver sees of the user: its text, its keys, messages and the progress line, in order. */
#ifndef HOSTS_CLI_TERMINAL_PROGRAM_IO_H
#define HOSTS_CLI_TERMINAL_PROGRAM_IO_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "drivers/driver.h"
#include "hosts/cli/terminal/meters.h"
#include "hosts/cli/terminal/progress.h"

/* Where a program's text goes. A pipe or a file gets every byte. On a terminal, a byte that is not
 * printable UTF-8 shows as '?'. */
typedef struct screen {
    FILE *stream;
    bool is_terminal;
    bool line_open;
    int failure;        /* an errno */
    uint8_t partial[4]; /* a character may come in pieces */
    size_t partial_size;
} screen;

screen screen_on(FILE *stream);

typedef struct program_io {
    const char *path; /* what messages are about */
    screen screen;
    bool live; /* sound sets the pace, so nothing may block */
    bool has_keys;
    bool is_quiet;     /* the program's text, notices and failed checks are dropped */
    const msxbus *bus; /* NULL until there is one */
    progress progress;
    meters *display; /* or NULL */
    bool check_failed;
    msx_ticks last_asked; /* for a key that was not there */
    int64_t due_us;
} program_io;

driver_host program_io_host(program_io *io);

/* That host's `proceed`, for a caller that adds conditions. Its context is the program_io. */
bool program_io_proceed(void *context);

void program_io_print(program_io *io, const char *text, size_t size);

/* The file as messages name it. */
const char *program_io_file_name(const program_io *io);

/* Call it before printing a message. */
void program_io_clear_for_message(program_io *io);
void program_io_report(program_io *io, uint64_t line, const char *text);

/* False, with a whole message, if any of the text could not be written. */
bool program_io_flush(program_io *io, msx_error *error);

#endif
