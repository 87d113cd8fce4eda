#include "hosts/common/same_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

bool is_standard_input(const char *path)
{
    struct stat a, b;
    return identify(path, STDIN_FILENO, &a) && identify("-", STDIN_FILENO, &b) && identical(&a, &b);
}

/* Returns the name within the folder, or NULL if there is no such folder. */
static const char *identify_folder(const char *path, struct stat *info)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char *folder = slash ? strndup(path, (size_t)(name - path)) : strdup(".");
    bool found = folder && stat(folder, info) == 0;
    free(folder);
    return found ? name : NULL;
}

bool outputs_collide(const char *first, const char *second)
{
    struct stat a, b;
    if (identify(first, STDOUT_FILENO, &a) && identify(second, STDOUT_FILENO, &b))
        return identical(&a, &b) && !S_ISCHR(a.st_mode);
    const char *first_name = identify_folder(first, &a), *second_name = identify_folder(second, &b);
    return first_name && second_name && strcmp(first_name, second_name) == 0 && identical(&a, &b);
}
