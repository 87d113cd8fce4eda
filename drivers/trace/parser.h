/* Turns a trace's lines into steps. A line with several bytes gives one step for each. */
#ifndef DRIVERS_TRACE_PARSER_H
#define DRIVERS_TRACE_PARSER_H

#include "drivers/duration.h"
#include "input/text.h"

typedef enum trace_step_kind {
    TRACE_OUT,
    TRACE_IN,
    TRACE_CHECK_IN,
    TRACE_CHECK_IRQ,
    TRACE_RESET,
    TRACE_WAIT,
    TRACE_PACE,
    TRACE_DEVICE,
    TRACE_OPTION,
    TRACE_CLOCK,
    TRACE_END
} trace_step_kind;

typedef struct trace_step {
    trace_step_kind kind;
    uint16_t port;
    uint8_t value, mask;
    unsigned index;        /* of the value in its line, from 0 */
    duration time;         /* wait and pace */
    const char *arguments; /* device, option and clock: the rest of the line, unparsed */
} trace_step;

/* Zero it, and set `text`. */
typedef struct trace_parser {
    text_reader *text;
    const char *at, *end;
    uint64_t line;
    bool inside_line;
    bool recreating; /* between the recorder's two comments */
    trace_step step;
} trace_parser;

/* Moves `step` and `line` on. */
bool trace_parse_step(trace_parser *parser, msx_error *error);

#endif
