/* Where the product's own files are, whether it is installed or runs from its build tree. */
#ifndef HOSTS_COMMON_FILES_PATHS_H
#define HOSTS_COMMON_FILES_PATHS_H

#include <stdlib.h>

#include "msxbus/msx_plugin.h"

/* Each returns the absolute path of an existing file, which the caller frees; or NULL, with an
 * error that says where it looked. They work in the command and in a module of ours alike. */

/* A device plugin, by name. The folders in MOONSOUND_PLUGIN_PATH come first. */
char *paths_plugin(const char *name, msx_error *error);

/* A module of a host, such as "sdl-output", which is built as modules/NAME.la. If the build
 * has left it out, the error names the library that it needs. */
char *paths_module(const char *name, msx_error *error);

/* A data file, such as "manifest.xml", which the build tree has as data/NAME. */
char *paths_data(const char *name, msx_error *error);

/* The folder of those, or NULL if there is none. */
char *paths_data_folder(void);

/* The default SoundFont as configured, which may not exist. */
const char *paths_soundfont(void);

/* A user's file name as an absolute path, which the caller frees. The file need not exist. */
char *paths_absolute(const char *name, msx_error *error);

/* Loads a module for good, since its libraries may leave threads and exit handlers behind. */
void *module_symbol(const char *name, const char *symbol, msx_error *error);

/* A variable of the environment. NULL if it is empty or not set. */
static inline const char *environment_value(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

#endif
