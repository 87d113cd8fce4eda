/* Where a program's text goes. A pipe or a file gets every byte. A terminal gets only text: a byte
 * that is not printable UTF-8 shows as '?', which keeps the columns. */
#ifndef HOSTS_CLI_TERMINAL_SCREEN_H
#define HOSTS_CLI_TERMINAL_SCREEN_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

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

#endif
