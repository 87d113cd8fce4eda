/* Opens a job's files without destroying its inputs. Errors begin with the file's name. */
#ifndef HOSTS_CLI_OUTPUT_DESTINATION_H
#define HOSTS_CLI_OUTPUT_DESTINATION_H

#include "hosts/common/files/output_file.h"
#include "hosts/player/machine.h"

bool output_replaces_rom(const char *output, const machine *source);

/* False if the output is the machine's program, one of its ROMs, or standard input's file. */
bool destination_is_safe(const char *output, const machine *source, msx_error *error);
output_file *destination_open(const char *output, const machine *source, msx_error *error);

/* Clears the pointer. One that is NULL already succeeds. */
bool destination_commit(output_file **file, msx_error *error);

/* Puts the output's name before the error, and returns false. NULL stands for the sound card. */
bool destination_blame(const char *output, msx_error *error);

#endif
