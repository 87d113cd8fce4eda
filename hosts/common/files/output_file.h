/* Files that appear whole or not at all, and never replace an input. */
#ifndef HOSTS_COMMON_FILES_OUTPUT_FILE_H
#define HOSTS_COMMON_FILES_OUTPUT_FILE_H

#include <limits.h>
#include <stdio.h>
#include <sys/types.h>

#include "input/file_name.h"
#include "msxbus/msx_plugin.h"

typedef struct output_file output_file;

/* "-" is standard output. That, a pipe and a device are written in place. A symbolic link is
 * followed, and a file that is replaced keeps its permissions. */
output_file *output_file_open(const char *path, msx_error *error);
FILE *output_file_stream(const output_file *file);
/* Keeps the cause of a failure for the commit, which the stream does not for a large block. */
void output_file_write(output_file *file, const void *bytes, size_t size);

/* Both close and free it. A failed commit, like a discard, leaves any earlier file as it was. */
bool output_file_commit(output_file *file, msx_error *error);
void output_file_discard(output_file *file);

/* Commits it and clears the pointer. One that is NULL already succeeds. */
bool output_file_commit_once(output_file **file, msx_error *error);

/* Where the file would go. Unlike realpath, it follows a link to a file that does not exist yet. */
bool output_file_target(const char *name, char path[PATH_MAX]);

/* As messages name it. */
const char *output_file_title(const char *path);

/* Both see through links, and take "-" as standard output or input. */
bool output_replaces_input(const char *output, const char *input);
bool outputs_collide(const char *first, const char *second);

/* Says that the output would replace an input, and returns false. */
bool output_refuse_input(const char *output, msx_error *error);

bool is_standard_input(const char *path);

/* All zero stands for none. */
typedef struct new_folders {
    char path[PATH_MAX];
    bool is_new[PATH_MAX]; /* for the folder whose name is so many bytes of the path */
} new_folders;

/* Makes those that lead to the file. It needs folders_drop_empty even after a failure. */
bool folders_make(new_folders *made, const char *file, mode_t mode, msx_error *error);

void folders_drop_empty(new_folders *made);

#endif
