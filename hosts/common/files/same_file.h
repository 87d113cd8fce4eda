/* Whether writing one file would destroy another. */
#ifndef HOSTS_COMMON_FILES_SAME_FILE_H
#define HOSTS_COMMON_FILES_SAME_FILE_H

#include "msxbus/msx_plugin.h"

/* Both see through links, and take "-" as standard output or input. */
bool output_replaces_input(const char *output, const char *input);
bool outputs_collide(const char *first, const char *second);

/* Says that the output would replace an input, and returns false. */
bool output_refuse_input(const char *output, msx_error *error);

bool is_standard_input(const char *path);

#endif
