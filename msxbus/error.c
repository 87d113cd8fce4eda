#include "msxbus/error.h"

#include <stdarg.h>
#include <stdio.h>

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
