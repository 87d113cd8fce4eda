#include "msxbus/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool msxbus_fail(msx_error *error, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(error->text, sizeof error->text, format, arguments);
        va_end(arguments);
    }
    return false;
}

void *msxbus_allocate(size_t size, msx_error *error)
{
    void *block = calloc(1, size ? size : 1);
    if (!block)
        msxbus_fail(error, "out of memory");
    return block;
}
