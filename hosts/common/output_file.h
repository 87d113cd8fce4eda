/* A file that appears whole or not at all: written under another name, then renamed. */
#ifndef HOSTS_OUTPUT_FILE_H
#define HOSTS_OUTPUT_FILE_H

#include <stdio.h>

#include "msxbus/msx_plugin.h"

typedef struct output_file output_file;

/* "-" is standard output. That, a pipe and a device are written in place. A symbolic link is
 * followed, and a file that is replaced keeps its permissions. */
output_file *output_file_open(const char *path, msx_error *error);
FILE *output_file_stream(const output_file *file);

/* Both close and free it. A failed commit, like a discard, leaves any earlier file as it was. */
bool output_file_commit(output_file *file, msx_error *error);
void output_file_discard(output_file *file);

#endif
