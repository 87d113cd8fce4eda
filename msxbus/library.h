/* The system's way to load a shared library. */
#ifndef MSXBUS_LIBRARY_H
#define MSXBUS_LIBRARY_H

#include "msxbus/msx_plugin.h"

/* Loads the file at this UTF-8 path, and never searches the system's libraries for it. */
void *msxbus_library_open(const char *path, msx_error *error);
/* NULL if the library is no plugin. */
msx_plugin_entry_function msxbus_library_entry(void *library);
void msxbus_library_close(void *library);

#endif
