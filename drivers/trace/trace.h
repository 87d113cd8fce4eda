/* The driver for port traces, which docs/traces.md describes. */
#ifndef DRIVERS_TRACE_H
#define DRIVERS_TRACE_H

#include "drivers/driver.h"

extern const driver trace_driver;

#endif
