/* The commands that set up the bus: device, option and clock. */
#ifndef DRIVERS_TRACE_SETTINGS_H
#define DRIVERS_TRACE_SETTINGS_H

#include "drivers/setup.h"
#include "drivers/trace/parser.h"

/* Parses the step's arguments into the set-up. */
bool trace_apply_setting(const trace_step *step, uint64_t line, bus_setup *setup, msx_error *error);

#endif
