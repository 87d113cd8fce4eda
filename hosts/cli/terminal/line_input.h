/* The prompt's lines, from a terminal or a pipe. The bus keeps running while it waits for them. */
#ifndef HOSTS_CLI_TERMINAL_LINE_INPUT_H
#define HOSTS_CLI_TERMINAL_LINE_INPUT_H

#include "drivers/basic/text/program.h"
#include "hosts/cli/terminal/line_editor.h"
#include "input/unicode.h"
#include "msxbus/msxbus.h"

typedef struct line_input {
    msxbus *bus;
    const editor_module *module;
    editor *editor; /* NULL if the lines are piped */
    FILE *display;
    /* The rest of a longer line is dropped, and BASIC refuses it as too long. */
    char piped[UTF8_LONGEST * (BASIC_MAX_LINE_TEXT + 1)];
    bool after_first, after_end_mark;
    bool is_wide_text; /* then there are no lines */
} line_input;

/* `source` must not move, and needs line_input_close even after a failure. */
bool line_input_open(line_input *source, msxbus *bus, msx_error *error);
void line_input_close(line_input *source);

/* Valid until the next call. NULL at the end, after a signal, or when the bus has stopped. */
const char *line_input_read(line_input *source, size_t *size);

#endif
