/* How a run ends, or nearly does: END, breaks, errors and their handlers. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "drivers/basic/run/machine.h"
#include "util/error.h"

enum { DIRECT_LINE_NUMBER = 65535 };

unsigned line_number_at(const basic *machine, position where)
{
    return where.line < machine->program.count ? machine->program.lines[where.line].number
                                               : DIRECT_LINE_NUMBER;
}

static void announce_in_line(basic *machine, const char *text, unsigned line)
{
    char place[16];
    snprintf(place, sizeof place, " in %u", line);
    screen_end_open_line(machine);
    screen_put(machine, "\a");
    screen_put(machine, text);
    screen_put(machine, line == DIRECT_LINE_NUMBER ? "" : place);
    screen_new_line(machine);
}

static void stop(basic *machine, run_state state)
{
    machine->state = state;
    machine->can_continue &= machine->statement.line == DIRECT_LINE;
}

static void report(basic *machine, basic_error error, const basic_line *faulty)
{
    size_t size = 0;
    char *listed = line_list(faulty, &size);
    driver_fault fault = {.line = faulty->number};
    if (faulty->lookalike && error == BASIC_SYNTAX_ERROR)
        error_set(&fault.cause, "%s: the line has %s", basic_error_message(error),
                  faulty->lookalike);
    else
        error_set(&fault.cause, "%s: %.*s", basic_error_message(error), (int)size,
                  listed ? listed : "");
    machine->host->check_failed(machine->host->context, &fault);
    free(listed);
}

static void fail(basic *machine, basic_error error, unsigned line)
{
    stop(machine, FAILED);
    machine->trap.handling = false;
    announce_in_line(machine, basic_error_message(error), line);
    position found;
    const basic_line *faulty =
        find_line(machine, line, &found) == BASIC_OK ? &machine->program.lines[found.line] : NULL;
    const char *lookalike = faulty ? faulty->lookalike : machine->direct.lookalike;
    if (!machine->files) {
        if (faulty)
            report(machine, error, faulty);
    } else if (lookalike && error == BASIC_SYNTAX_ERROR) {
        screen_put(machine, "The line has ");
        screen_put(machine, lookalike);
        screen_new_line(machine);
    }
}

void raise_error(basic *machine, basic_error error)
{
    error_trap *trap = &machine->trap;
    trap->error = error;
    trap->line = machine->blamed_line != NO_LINE ? machine->blamed_line
                                                 : line_number_at(machine, machine->statement);
    machine->blamed_line = NO_LINE;
    machine->depth = 0;
    trap->retry = machine->statement;
    trap->failed_at = machine->at;
    spend(machine, COST_ERROR);
    if (!trap->handler || trap->handling || find_line(machine, trap->handler, &machine->at))
        fail(machine, error, trap->line);
    else
        trap->handling = true;
}

basic_error set_error_handler(basic *machine, unsigned line)
{
    position found;
    spend(machine, COST_JUMP);
    if (line)
        TRY(find_line(machine, line, &found));
    machine->trap.handler = line;
    if (!line && machine->trap.handling)
        fail(machine, machine->trap.error, machine->trap.line);
    return BASIC_OK;
}

static position statement_after(basic *machine, position where)
{
    const line_code *code = code_of(machine, where.line);
    if (!code || where.next == code->count)
        return (position){where.line, code ? code->count - 1 : 0};
    while (where.next + 1 < code->count && code->instructions[where.next].op != OP_STATEMENT)
        where.next++;
    return where;
}

basic_error resume(basic *machine, unsigned how, unsigned line)
{
    error_trap *trap = &machine->trap;
    if (!trap->handling) {
        trap->handler = 0;
        return BASIC_RESUME_WITHOUT_ERROR;
    }
    spend(machine, COST_RESUME);
    if (how == TOKEN_NEXT)
        machine->at = statement_after(machine, trap->failed_at);
    else if (line == NO_LINE || line == 0)
        machine->at = trap->retry;
    else
        TRY(find_line(machine, line, &machine->at));
    trap->handling = false;
    trap->error = BASIC_OK;
    return BASIC_OK;
}

void give_up(basic *machine, const char *format, ...)
{
    unsigned line = line_number_at(machine, machine->statement);
    driver_fault fault = {.line = line == DIRECT_LINE_NUMBER ? 0 : line};
    va_list values;
    va_start(values, format);
    vsnprintf(fault.cause.text, sizeof fault.cause.text, format, values);
    va_end(values);

    stop(machine, FAILED);
    screen_end_open_line(machine);
    if (!machine->files) {
        machine->host->check_failed(machine->host->context, &fault);
        return;
    }
    if (fault.line)
        announce_in_line(machine, "Stopped", line);
    announce_in_line(machine, fault.cause.text, DIRECT_LINE_NUMBER);
}

basic_error unsupported(basic *machine, unsigned token)
{
    bool graphics = token == TOKEN_SCREEN || token == TOKEN_LINE || token == TOKEN_CIRCLE ||
                    token == TOKEN_DRAW || token == TOKEN_PAINT || token == TOKEN_PSET ||
                    token == TOKEN_PRESET || token == TOKEN_POINT || token == TOKEN_SPRITE ||
                    token == TOKEN_PUT;
    give_up(machine,
            "%s%s needs a whole MSX; run this with `moonsound openmsx` on a machine that has "
            "MSX-BASIC",
            token_spelling(token), graphics ? " (graphics)" : "");
    return BASIC_OK;
}

void break_off(basic *machine, position continue_at, bool announce)
{
    if (machine->state != RUNNING)
        return;
    machine->state = ENDED;
    if (continue_at.line != DIRECT_LINE) {
        machine->break_at = continue_at;
        machine->can_continue = true;
    }
    if (announce)
        announce_in_line(machine, "Break", line_number_at(machine, machine->statement));
}

basic_error ending_statement(basic *machine, unsigned token, arguments given, value *result)
{
    (void)result;
    if (token == TOKEN_ERROR) {
        unsigned error;
        TRY(to_byte(machine, given.at, 1, &error));
        return (basic_error)error;
    }
    if (token != TOKEN_CONT) {
        machine->trap.handling &= token == TOKEN_STOP;
        break_off(machine, machine->at, token == TOKEN_STOP);
    } else if (machine->can_continue) {
        machine->at = machine->break_at;
    } else {
        return BASIC_CANT_CONTINUE;
    }
    return BASIC_OK;
}
