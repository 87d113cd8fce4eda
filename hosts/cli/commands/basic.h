/* moonsound basic: MSX-BASIC's Ok prompt, with live sound. */
#ifndef HOSTS_CLI_COMMANDS_BASIC_H
#define HOSTS_CLI_COMMANDS_BASIC_H

#include "hosts/cli/flags.h"

/* Reports what goes wrong, and returns an exit status. */
int prompt_run(const arguments *given);

#endif
