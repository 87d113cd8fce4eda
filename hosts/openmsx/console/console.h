/* The `moonsound` command in openMSX's console, with its help and completion. */
#ifndef HOSTS_OPENMSX_CONSOLE_CONSOLE_H
#define HOSTS_OPENMSX_CONSOLE_CONSOLE_H

#include "hosts/openmsx/console/controls.h"

/* Returns a Tcl status. */
int console_command_create(Tcl_Interp *interp, controls *user);

#endif
