/* Code that needs a library is a module, so that only the runs that use it pay for loading it. */
#ifndef HOSTS_COMMON_FILES_MODULE_H
#define HOSTS_COMMON_FILES_MODULE_H

#include "msxbus/msx_plugin.h"

/* Loads a module for good, since its libraries may leave threads and exit handlers behind. */
void *module_symbol(const char *name, const char *symbol, msx_error *error);

#endif
