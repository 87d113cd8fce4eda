/* Warnings about the Z80's program, with its PC as their place. */
#ifndef HOSTS_OPENMSX_CONSOLE_WATCH_H
#define HOSTS_OPENMSX_CONSOLE_WATCH_H

#include "hosts/openmsx/console/user_state.h"

/* Starts or stops checking the attached cartridges. Either way, what was still open is judged. */
void watch_set(user_state *user, bool on);

/* Warns about each device whose interrupt is raised. */
void watch_freeze(user_state *user);

/* Appends a line for each kind of warning so far. */
void watch_report(Tcl_Obj *text, const user_state *user);

#endif
