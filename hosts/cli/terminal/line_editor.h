/* The module that edits lines on a terminal, with a history. */
#ifndef HOSTS_CLI_TERMINAL_LINE_EDITOR_H
#define HOSTS_CLI_TERMINAL_LINE_EDITOR_H

#include <stdio.h>

enum { EDITOR_STOP = -1, EDITOR_REDRAW = -2 };

/* Waits for a typed byte and returns it, or one of the two above. */
typedef int editor_source(void *context);

typedef struct editor editor;

typedef struct editor_module {
    /* Comes after terminal_take, whose mode it keeps between lines. NULL for lack of memory. */
    editor *(*open)(FILE *display, editor_source *source, void *context);
    /* The line without its end, valid until the next call. NULL after Ctrl-D or EDITOR_STOP. */
    const char *(*read)(editor *self, size_t *size);
    void (*close)(editor *self);
} editor_module;

/* The one symbol that the module exports. */
#define EDITOR_MODULE_ENTRY_NAME "line_editor"
extern const editor_module line_editor;

#endif
