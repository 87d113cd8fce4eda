/* A line of text that is built in pieces. What does not fit is left out. */
#ifndef UTIL_SHORT_TEXT_H
#define UTIL_SHORT_TEXT_H

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "util/printf_like.h"

/* Starts as {""}. */
typedef struct short_text {
    char text[512];
} short_text;

PRINTF_LIKE(2, 3) static inline void short_text_add(short_text *line, const char *format, ...)
{
    size_t used = strlen(line->text);
    va_list values;
    va_start(values, format);
    vsnprintf(line->text + used, sizeof line->text - used, format, values);
    va_end(values);
}

#endif
