/* The folders that an output needs, which go again if it never comes. */
#ifndef HOSTS_COMMON_FILES_FOLDERS_H
#define HOSTS_COMMON_FILES_FOLDERS_H

#include <limits.h>
#include <sys/types.h>

#include "msxbus/msx_plugin.h"

/* All zero stands for none. */
typedef struct new_folders {
    char path[PATH_MAX];
    bool is_new[PATH_MAX]; /* for the folder whose name is so many bytes of the path */
} new_folders;

/* Makes those that lead to the file. It needs folders_drop_empty even after a failure. */
bool folders_make(new_folders *made, const char *file, mode_t mode, msx_error *error);

void folders_drop_empty(new_folders *made);

#endif
