/* Words for a failed check. */
#ifndef DRIVERS_TRACE_MISMATCH_H
#define DRIVERS_TRACE_MISMATCH_H

#include "drivers/trace/parser.h"
#include "msxbus/msxbus.h"

/* The parser's step, a check of a port or of the interrupt line, has just got `actual`. */
void trace_describe_mismatch(const trace_parser *parser, const msxbus *bus, uint8_t actual,
                             msx_error *description);

#endif
