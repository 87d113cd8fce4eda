#include "msxbus/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

void msxbus_append(msx_error *error, const char *format, ...)
{
    if (!error)
        return;
    size_t used = strlen(error->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
    va_end(arguments);
}

void *msxbus_allocate(size_t size, msx_error *error)
{
    void *block = calloc(1, size ? size : 1);
    if (!block)
        msxbus_fail(error, "out of memory");
    return block;
}
