/* PRINT USING's formats. */
#ifndef BASIC_USING_H
#define BASIC_USING_H

#include <stddef.h>

#include "drivers/basic/number/number.h"

/* Zero it, and fill in all but `position`. */
typedef struct using_format {
    const char *text;
    size_t size;
    void (*print)(void *context, const char *text, size_t size);
    void *context;
    size_t position;
} using_format;

/* Each prints the plain text up to the next field, starting over if need be, and the value in it.
 */
basic_error using_print_number(using_format *format, number value);
basic_error using_print_string(using_format *format, const char *text, size_t size);

/* After the last value: prints the plain text up to the next field or the end. */
void using_finish(using_format *format);

#endif
