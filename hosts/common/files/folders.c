#include "hosts/common/files/folders.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/error.h"

static bool make_one(new_folders *made, size_t length, mode_t mode, msx_error *error)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s", (int)length, made->path);
    made->is_new[length] = mkdir(folder, mode) == 0;
    int cause = errno;
    struct stat info;
    return (stat(folder, &info) == 0 && S_ISDIR(info.st_mode)) ||
           error_set(error, "%s: cannot make this folder: %s", folder, strerror(cause));
}

bool folders_make(new_folders *made, const char *file, mode_t mode, msx_error *error)
{
    *made = (new_folders){0};
    snprintf(made->path, sizeof made->path, "%s", file);
    for (size_t length = 1; made->path[length]; length++)
        if (made->path[length] == '/' && !make_one(made, length, mode, error))
            return false;
    return true;
}

void folders_drop_empty(new_folders *made)
{
    for (size_t length = strlen(made->path); length > 0; length--) {
        made->path[length] = '\0';
        if (made->is_new[length])
            rmdir(made->path);
    }
}
