/* The prompt's lines, from a terminal or a pipe. The bus keeps running while it waits for them. */
#ifndef HOSTS_CLI_TERMINAL_LINES_H
#define HOSTS_CLI_TERMINAL_LINES_H

#include "drivers/basic/text/program.h"
#include "hosts/cli/terminal/editor.h"
#include "input/unicode.h"
#include "msxbus/msxbus.h"

typedef struct lines {
    msxbus *bus;
    const editor_module *module;
    editor *editor; /* NULL if the lines are piped */
    FILE *display;
    /* The rest of a longer line is dropped, and BASIC refuses it as too long. */
    char piped[UTF8_LONGEST * (BASIC_MAX_LINE_TEXT + 1)];
    bool after_first, after_end_mark;
    bool is_wide_text; /* then there are no lines */
} lines;

/* `source` must not move, and needs lines_close even after a failure. */
bool lines_open(lines *source, msxbus *bus, msx_error *error);
void lines_close(lines *source);

/* Valid until the next call. NULL at the end, after a signal, or when the bus has stopped. */
const char *lines_read(lines *source, size_t *size);

#endif
