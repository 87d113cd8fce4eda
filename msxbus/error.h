/* Filling an msx_error. */
#ifndef MSXBUS_ERROR_H
#define MSXBUS_ERROR_H

#include "msxbus/msx_plugin.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Formats the text, unless `error` is NULL. Returns false, for `return msxbus_fail(...)`. */
bool msxbus_fail(msx_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds to the text, as far as there is room. */
void msxbus_append(msx_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A zeroed block, or NULL with the error filled. */
void *msxbus_allocate(size_t size, msx_error *error);

#ifdef __cplusplus
}
#endif

#endif
