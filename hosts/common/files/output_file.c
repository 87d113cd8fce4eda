#include "hosts/common/files/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/error.h"

enum { MAX_LINKS = 40, MAX_TRIES = 1000 };

struct output_file {
    FILE *stream;
    int failure;              /* the errno of a failed output_file_write */
    char name[PATH_MAX];      /* as the user gave it */
    char target[PATH_MAX];    /* with links followed */
    char temporary[PATH_MAX]; /* empty when it is written in place */
};

/* Puts `name` in the place of the last part of `path`, or of all of it if `name` is absolute. */
static bool replace_name(char path[PATH_MAX], const char *name)
{
    const char *slash = strrchr(path, '/');
    size_t kept = slash && *name != '/' ? (size_t)(slash + 1 - path) : 0;
    size_t size = strlen(name) + 1;
    if (kept + size > PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + kept, name, size);
    return true;
}

bool output_file_target(const char *name, char path[PATH_MAX])
{
    *path = '\0';
    if (!replace_name(path, name))
        return false;
    for (int i = 0; i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        ssize_t length = readlink(path, link, sizeof link - 1);
        if (length < 0)
            return true;
        link[length] = '\0';
        if (!replace_name(path, link))
            return false;
    }
    errno = ELOOP;
    return false;
}

static int create_temporary(output_file *file, mode_t mode)
{
    for (int i = 0; i < MAX_TRIES; i++) {
        char name[64];
        snprintf(name, sizeof name, ".moonsound-%ld-%d.tmp", (long)getpid(), i);
        memcpy(file->temporary, file->target, PATH_MAX);
        if (!replace_name(file->temporary, name))
            break;
        int descriptor = open(file->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (descriptor >= 0)
            return descriptor;
        if (errno != EEXIST)
            break;
    }
    file->temporary[0] = '\0';
    return -1;
}

static FILE *open_replacement(output_file *file, const struct stat *earlier)
{
    /* A rename would get round the earlier file's write protection. */
    if (!output_file_target(file->name, file->target) ||
        (earlier && access(file->target, W_OK) != 0))
        return NULL;
    mode_t mode = earlier ? earlier->st_mode & 0777 : 0666;
    int descriptor = create_temporary(file, mode);
    if (descriptor < 0)
        return NULL;
    if (earlier)
        fchmod(descriptor, mode); /* undoes the umask, where the file system has modes */
    FILE *stream = fdopen(descriptor, "w+");
    if (!stream)
        close(descriptor);
    return stream;
}

/* Such a name may stand for a regular file, which whoever opened it goes on using. */
static bool names_a_descriptor(const char *path)
{
    return strcmp(path, "/dev/stderr") == 0 || strstr(path, "/dev/fd/") == path ||
           strstr(path, "/proc/self/fd/") == path;
}

static FILE *open_stream(output_file *file, const char *path)
{
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return stdout;
    struct stat earlier;
    if (stat(path, &earlier) != 0)
        return errno == ENOENT && *path ? open_replacement(file, NULL) : NULL;
    if (S_ISREG(earlier.st_mode) && !names_a_descriptor(path))
        return open_replacement(file, &earlier);
    return fopen(path, "ae");
}

const char *output_file_title(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard output" : path;
}

static bool fail_to_write(const char *path, int cause, msx_error *error)
{
    return error_set(error, "%s: cannot write: %s", output_file_title(path), strerror(cause));
}

output_file *output_file_open(const char *path, msx_error *error)
{
    output_file *file = allocate_zeroed(sizeof *file, error);
    if (!file)
        return NULL;
    if (replace_name(file->name, path))
        file->stream = open_stream(file, path);
    if (!file->stream) {
        fail_to_write(path, errno, error);
        output_file_discard(file);
        return NULL;
    }
    return file;
}

FILE *output_file_stream(const output_file *file)
{
    return file->stream;
}

void output_file_write(output_file *file, const void *bytes, size_t size)
{
    if (fwrite(bytes, 1, size, file->stream) != size)
        file->failure = errno;
}

/* Returns 0, or the cause of a failure. */
static int close_stream(FILE *stream)
{
    int cause = fflush(stream) == 0 ? 0 : errno;
    if (!cause && ferror(stream))
        cause = EIO;
    if (stream != stdout && fclose(stream) != 0 && !cause)
        cause = errno;
    return cause;
}

bool output_file_commit(output_file *file, msx_error *error)
{
    int cause = close_stream(file->stream);
    file->stream = NULL;
    if (file->failure)
        cause = file->failure;
    if (!cause && *file->temporary && rename(file->temporary, file->target) != 0)
        cause = errno;
    if (cause)
        fail_to_write(file->name, cause, error);
    else
        file->temporary[0] = '\0';
    output_file_discard(file);
    return !cause;
}

bool output_file_commit_once(output_file **file, msx_error *error)
{
    output_file *closing = *file;
    *file = NULL;
    return !closing || output_file_commit(closing, error);
}

void output_file_discard(output_file *file)
{
    if (!file)
        return;
    if (file->stream)
        close_stream(file->stream);
    if (*file->temporary)
        unlink(file->temporary);
    free(file);
}

/* --- Whether one file would destroy another */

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
    place one = {0}, other = {0};
    return find_place(first, &one) && find_place(second, &other) &&
           strcmp(one.name, other.name) == 0 && identical(&one.folder, &other.folder);
}

/* --- Folders */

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
