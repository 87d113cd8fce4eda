/* What the console shows of an attached cartridge. Each appends to `text`. */
#ifndef HOSTS_OPENMSX_CONSOLE_REPORT_H
#define HOSTS_OPENMSX_CONSOLE_REPORT_H

#include "hosts/openmsx/console/controls.h"

void report_status(Tcl_Obj *text, const controls *user);
/* Such as "fm1,wave7-12", or "none". */
void report_muted(Tcl_Obj *text, const controls *user);
void report_warnings(Tcl_Obj *text, const controls *user);
void report_bank(Tcl_Obj *text, const cartridge_set *devices, size_t device, uint32_t bank);

#endif
