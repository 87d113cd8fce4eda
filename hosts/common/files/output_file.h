/* A file that appears whole or not at all: written under another name, then renamed. */
#ifndef HOSTS_COMMON_FILES_OUTPUT_FILE_H
#define HOSTS_COMMON_FILES_OUTPUT_FILE_H

#include <limits.h>
#include <stdio.h>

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

/* Where the file would go. Unlike realpath, it follows a link to a file that does not exist yet. */
bool output_file_target(const char *name, char path[PATH_MAX]);

/* Such as ".wav", in either letter case. */
bool output_file_has_ending(const char *path, const char *ending);

/* As messages name it. */
const char *output_file_title(const char *path);

#endif
