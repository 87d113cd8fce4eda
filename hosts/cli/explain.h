/* Prints each access in words, among the program's own text. */
#ifndef HOSTS_CLI_EXPLAIN_H
#define HOSTS_CLI_EXPLAIN_H

#include "hosts/cli/terminal/program_io.h"

/* An observer of the console's bus. Its context is the console. */
void explain_event(void *context, const msxbus_event *event);

#endif
