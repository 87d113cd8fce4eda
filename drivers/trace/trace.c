/* A trace is read up to its first access for the set-up, then whole to check it, then again to run
 * it. A long pipe cannot be read twice, so it runs on from where the set-up ended. */
#include "drivers/trace/trace.h"

#include <stdio.h>
#include <stdlib.h>

#include "drivers/trace/mismatch.h"
#include "drivers/trace/settings.h"
#include "input/limits.h"
#include "util/error.h"

#define STEPS_PER_POLL 4096

typedef struct trace {
    const driver_host *host;
    bool can_rewind;
    trace_parser parser;
    uint64_t first_line_after_setup;
    duration pace_after_setup; /* for a long pipe */
} trace;

/* One pass through the steps. With no bus it only checks them. */
typedef struct pass {
    msxbus *bus;
    uint64_t tick_rate;
    msx_ticks now, pace;
    bool ended;
} pass;

static bool fail_here(const trace *program, driver_fault *fault)
{
    fault->line = program->parser.line;
    return false;
}

static bool read_setup(trace *program, bus_setup *setup, msx_error *error)
{
    trace_parser *parser = &program->parser;
    while (trace_parse_step(parser, error)) {
        trace_step_kind kind = parser->step.kind;
        if (kind == TRACE_DEVICE || kind == TRACE_OPTION || kind == TRACE_CLOCK) {
            if (!trace_apply_setting(&parser->step, parser->line, setup, error))
                return false;
        } else if (kind == TRACE_PACE) {
            program->pace_after_setup = parser->step.time;
        } else if (kind != TRACE_WAIT || !program->can_rewind) {
            program->first_line_after_setup = parser->line;
            return true;
        }
    }
    return false;
}

static void trace_close(void *opened)
{
    trace *program = opened;
    if (program)
        text_close(program->parser.text);
    free(program);
}

static void *trace_open(input *source, const driver_host *host, bus_setup *setup,
                        driver_fault *fault)
{
    if (input_can_rewind(source) && !input_limit(source, LIMIT_TRACE_MIB, "a trace", &fault->cause))
        return NULL;
    trace *program = malloc(sizeof *program);
    if (program)
        *program = (trace){host, input_can_rewind(source), .parser.text = text_open(source)};
    if (!program || !program->parser.text)
        error_set(&fault->cause, "out of memory");
    else if (read_setup(program, setup, &fault->cause) || fail_here(program, fault))
        return program;
    trace_close(program);
    return NULL;
}

static void check(const trace *program, const msxbus *bus, uint8_t actual, uint8_t mask)
{
    if (((actual ^ program->parser.step.value) & mask) == 0)
        return;
    driver_fault fault = {.line = program->parser.line};
    trace_describe_mismatch(&program->parser, bus, actual, &fault.cause);
    program->host->check_failed(program->host->context, &fault);
}

static void print_byte(const driver_host *host, uint8_t value)
{
    char text[sizeof "FF\n"];
    snprintf(text, sizeof text, "%02X\n", value);
    host->print(host->context, text, sizeof text - 1);
}

static void access_bus(const trace *program, msxbus *bus)
{
    const trace_step *step = &program->parser.step;
    if (step->kind == TRACE_OUT)
        msxbus_out(bus, step->port, step->value);
    else if (step->kind == TRACE_CHECK_IN)
        check(program, bus, msxbus_in(bus, step->port), step->mask);
    else if (step->kind == TRACE_IN)
        print_byte(program->host, msxbus_in(bus, step->port));
    else if (step->kind == TRACE_CHECK_IRQ)
        check(program, bus, msxbus_irq(bus), 1);
    else
        msxbus_reset(bus);
}

static bool too_long(msx_error *error)
{
    return error_set(error, "the time passes what 64 bits of ticks can count; shorten it");
}

static inline bool let_time_pass(pass *state, msx_ticks ticks, msx_error *error)
{
    if (ticks >= MSX_NEVER - state->now)
        return too_long(error);
    state->now += ticks;
    state->ended = state->bus && !msxbus_advance(state->bus, ticks);
    return true;
}

static bool to_ticks(const pass *state, const duration *time, msx_ticks *ticks, msx_error *error)
{
    return duration_to_ticks(time, state->tick_rate, ticks) || too_long(error);
}

static bool take_step(const trace *program, pass *state, msx_error *error)
{
    const trace_step *step = &program->parser.step;
    msx_ticks ticks;
    switch (step->kind) {
    case TRACE_OUT:
    case TRACE_IN:
    case TRACE_CHECK_IN:
        if (state->bus)
            access_bus(program, state->bus);
        return let_time_pass(state, state->pace, error);
    case TRACE_CHECK_IRQ:
    case TRACE_RESET:
        if (state->bus)
            access_bus(program, state->bus);
        return true;
    case TRACE_WAIT:
        return to_ticks(state, &step->time, &ticks, error) && let_time_pass(state, ticks, error);
    case TRACE_PACE:
        return to_ticks(state, &step->time, &state->pace, error);
    case TRACE_END:
        state->ended = true;
        return true;
    default:
        return program->parser.line < program->first_line_after_setup ||
               error_set(error, "device, option and clock must come before any access; move "
                                "this line to the top");
    }
}

/* Leaves the parser on the first step to take. */
static bool start_pass(trace *program, pass *state, msx_error *error)
{
    if (!program->can_rewind)
        return to_ticks(state, &program->pace_after_setup, &state->pace, error);
    text_rewind(program->parser.text);
    program->parser = (trace_parser){.text = program->parser.text};
    return trace_parse_step(&program->parser, error);
}

static bool walk(trace *program, pass *state, driver_fault *fault)
{
    const driver_host *host = program->host;
    msx_error *error = &fault->cause;
    bool fine = start_pass(program, state, error);
    for (unsigned steps = 1; fine && take_step(program, state, error); steps++) {
        if (state->ended || (steps % STEPS_PER_POLL == 0 && !host->proceed(host->context)))
            return true;
        fine = trace_parse_step(&program->parser, error);
    }
    return fail_here(program, fault);
}

static bool trace_measure(void *opened, uint64_t tick_rate, msx_ticks *length, driver_fault *fault)
{
    trace *program = opened;
    pass state = {.tick_rate = tick_rate};
    bool fine = !program->can_rewind || walk(program, &state, fault);
    *length = state.ended ? state.now : MSX_NEVER;
    return fine;
}

static bool trace_run(void *opened, msxbus *bus, driver_fault *fault)
{
    pass state = {.bus = bus, .tick_rate = msxbus_tick_rate(bus)};
    return walk(opened, &state, fault);
}

static uint64_t trace_place(const void *opened)
{
    return ((const trace *)opened)->parser.line;
}

static bool trace_is_untimed(const void *opened)
{
    return ((const trace *)opened)->parser.recreating;
}

const driver trace_driver = {text_recognise,
                             trace_open,
                             trace_measure,
                             trace_run,
                             trace_close,
                             .place = trace_place,
                             .is_untimed = trace_is_untimed};
