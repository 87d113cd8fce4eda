/* Runs, renders or plays one file on a fresh bus. */
#ifndef HOSTS_CLI_JOB_H
#define HOSTS_CLI_JOB_H

#include "hosts/cli/arguments.h"

/* Reports what goes wrong, and returns an exit status. */
int job_run(const arguments *given, const char *path);

#endif
