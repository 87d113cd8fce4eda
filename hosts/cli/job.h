/* Runs, checks, renders or plays one file on a fresh bus. */
#ifndef HOSTS_CLI_JOB_H
#define HOSTS_CLI_JOB_H

#include "hosts/cli/flags.h"

/* Reports what goes wrong, and returns an exit status. `misused` is set if the command line
 * proves wrong, so that the other files need not be tried. */
int job_run(const arguments *given, const char *path, bool *misused);

#endif
