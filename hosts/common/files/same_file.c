#include "hosts/common/files/same_file.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hosts/common/files/output_file.h"
#include "util/error.h"

static bool identify(const char *path, int standard_descriptor, struct stat *info)
{
    return (strcmp(path, "-") == 0 ? fstat(standard_descriptor, info) : stat(path, info)) == 0;
}

static bool identical(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool output_replaces_input(const char *output, const char *input)
{
    struct stat a, b;
    return identify(output, STDOUT_FILENO, &a) && identify(input, STDIN_FILENO, &b) &&
           S_ISREG(a.st_mode) && identical(&a, &b);
}

bool output_refuse_input(const char *output, msx_error *error)
{
    return error_set(error, "%s: this is also an input, and would be lost; choose another name",
                     output_file_title(output));
}

bool is_standard_input(const char *path)
{
    struct stat a, b;
    return identify(path, STDIN_FILENO, &a) && identify("-", STDIN_FILENO, &b) && identical(&a, &b);
}

/* Where a file would go, whether or not it exists. */
typedef struct place {
    struct stat folder;
    char path[PATH_MAX];
    const char *name;
} place;

static bool find_place(const char *output, place *found)
{
    if (!output_file_target(output, found->path))
        return false;
    char *slash = strrchr(found->path, '/');
    found->name = slash ? slash + 1 : found->path;
    if (!slash)
        return stat(".", &found->folder) == 0;
    *slash = '\0';
    return stat(*found->path ? found->path : "/", &found->folder) == 0;
}

bool outputs_collide(const char *first, const char *second)
{
    struct stat a, b;
    if (identify(first, STDOUT_FILENO, &a) && identify(second, STDOUT_FILENO, &b))
        return identical(&a, &b) && !S_ISCHR(a.st_mode);
    place one, other;
    return find_place(first, &one) && find_place(second, &other) &&
           strcmp(one.name, other.name) == 0 && identical(&one.folder, &other.folder);
}
