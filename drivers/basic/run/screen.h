/* The text screen. Only the text goes to the host; the cursor is kept for layout and for time. */
#ifndef BASIC_SCREEN_H
#define BASIC_SCREEN_H

#include "drivers/basic/basic.h"
#include "drivers/basic/number/using.h"
#include "drivers/basic/run/value.h"

enum { SCREEN_COLUMNS = 80 };

typedef struct basic_screen {
    unsigned width, column, row;
    bool line_is_open; /* in what the host has got */
    bool after_escape;
    unsigned to_swallow; /* the rest of an escape sequence */
    using_format format; /* of the PRINT USING that is running */
    char format_text[MAX_STRING];
} basic_screen;

void screen_write(basic *machine, const char *text, size_t size);
void screen_put(basic *machine, const char *text);
void screen_new_line(basic *machine);
void screen_end_open_line(basic *machine);
void screen_rub_out(basic *machine);

basic_error screen_function(basic *machine, unsigned token, arguments given, value *result);
basic_error screen_statement(basic *machine, unsigned token, arguments given, value *result);

/* print.c */
basic_error do_print(basic *machine, const instruction *code);

#endif
