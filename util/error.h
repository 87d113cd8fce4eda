/* Filling an msx_error. Each function takes NULL for it. */
#ifndef UTIL_ERROR_H
#define UTIL_ERROR_H

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "msxbus/msx_plugin.h"
#include "util/printf_like.h"

/* Returns false, for `return error_set(...)`. */
PRINTF_LIKE(2, 3) static inline bool error_set(msx_error *error, const char *format, ...)
{
    if (error) {
        va_list values;
        va_start(values, format);
        vsnprintf(error->text, sizeof error->text, format, values);
        va_end(values);
    }
    return false;
}

/* Adds to the text, as far as there is room. */
PRINTF_LIKE(2, 3) static inline void error_append(msx_error *error, const char *format, ...)
{
    if (!error)
        return;
    size_t used = strlen(error->text);
    va_list values;
    va_start(values, format);
    vsnprintf(error->text + used, sizeof error->text - used, format, values);
    va_end(values);
}

/* Puts a place, such as a file's name, before the text. Returns false. */
static inline bool error_prefix(msx_error *error, const char *place)
{
    if (!error)
        return false;
    const msx_error cause = *error;
    return error_set(error, "%s: %s", place, cause.text);
}

/* A zeroed block, or NULL with the error set. */
static inline void *allocate_zeroed(size_t size, msx_error *error)
{
    void *block = calloc(1, size ? size : 1);
    if (!block)
        error_set(error, "out of memory");
    return block;
}

#endif
