/* Filling an msx_error. */
#ifndef MSXBUS_ERROR_H
#define MSXBUS_ERROR_H

#include "msxbus/msx_plugin.h"

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__MINGW32__) && !defined(__clang__)
#define MSXBUS_FORMATS __attribute__((format(gnu_printf, 2, 3)))
#else
#define MSXBUS_FORMATS __attribute__((format(printf, 2, 3)))
#endif

/* Formats the text, unless `error` is NULL. Returns false, for `return msxbus_fail(...)`. */
bool msxbus_fail(msx_error *error, const char *format, ...) MSXBUS_FORMATS;

/* Adds to the text, as far as there is room. */
void msxbus_append(msx_error *error, const char *format, ...) MSXBUS_FORMATS;

/* A zeroed block, or NULL with the error filled. */
void *msxbus_allocate(size_t size, msx_error *error);

#ifdef __cplusplus
}
#endif

#endif
