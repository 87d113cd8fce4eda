/* LOAD and SAVE on the host's files. */
#ifndef HOSTS_CLI_COMMANDS_FILES_H
#define HOSTS_CLI_COMMANDS_FILES_H

#include "drivers/basic/basic.h"
#include "hosts/player/machine.h"

typedef struct prompt_files {
    /* SAVE spares the machine's ROMs, and the recording if there is one. */
    const machine *machine;
    const char *record;
    bool record_was_loaded; /* the file that it would replace is a program */
    /* The next LOAD takes this instead of a file, while `has_first`. */
    basic_program first;
    bool has_first;
} prompt_files;

basic_files prompt_files_for_basic(prompt_files *files);

/* Reads `first`, which the caller clears in any case. "-" is standard input. */
bool prompt_files_read_first(prompt_files *files, const char *path, msx_error *error);

#endif
