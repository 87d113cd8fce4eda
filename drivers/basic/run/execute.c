/* The runner's main loop. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/basic/run/machine.h"

const line_code *code_of(basic *machine, size_t line)
{
    if (line == DIRECT_LINE)
        return &machine->direct_code;
    if (!machine->codes)
        machine->codes = calloc(machine->program.count, sizeof *machine->codes);
    if (!machine->codes)
        return NULL;
    const basic_line *text = &machine->program.lines[line];
    line_code *code = &machine->codes[line];
    return code->count || parse_line(text->tokens, text->size, code) ? code : NULL;
}

static basic_error do_statement(basic *machine, const instruction *code)
{
    (void)code;
    bool running = settle(machine); /* that time belongs to the statement before */
    machine->statement = (position){machine->at.line, machine->at.next - 1};
    if (!running) {
        break_off(machine, machine->statement, machine->files);
        return BASIC_OK;
    }
    if (machine->tracing && machine->statement.next == 0 && machine->at.line != DIRECT_LINE) {
        char mark[16];
        snprintf(mark, sizeof mark, "[%u]", line_number_at(machine, machine->at));
        screen_put(machine, mark);
    }
    return serve_interval(machine);
}

static basic_error do_end_of_line(basic *machine, const instruction *code)
{
    (void)code;
    spend(machine, COST_NEW_LINE);
    if (machine->at.line == DIRECT_LINE)
        machine->state = ENDED;
    else
        machine->at = (position){machine->at.line + 1, 0};
    return BASIC_OK;
}

static basic_error do_fail(basic *machine, const instruction *code)
{
    (void)machine;
    return (basic_error)code->count;
}

static basic_error do_unsupported(basic *machine, const instruction *code)
{
    return unsupported(machine, code->token);
}

static basic_error do_constant(basic *machine, const instruction *code)
{
    value pushed = {.number = code->number, .omitted = code->op == OP_OMITTED};
    if (code->op == OP_STRING) {
        if (code->count > MAX_STRING)
            return BASIC_STRING_TOO_LONG;
        pushed.number.type = TYPE_STRING;
        pushed.length = code->count;
        memcpy(pushed.text, code->text, code->count);
    }
    spend(machine, is_string(&pushed) ? COST_STRING_CONSTANT + COST_STRING_CHARACTER * code->count
                                      : COST_CONSTANT);
    return push(machine, &pushed);
}

static basic_error pass_over(basic *machine, const instruction *code)
{
    spend(machine, COST_REMARK + COST_REMARK_CHARACTER * code->count);
    return BASIC_OK;
}

basic_error run_instruction(basic *machine, const instruction *code)
{
    /* Only do_call looks at OP_PARAMETER and OP_RESULT. */
    static handler *const handlers[OPCODE_COUNT] = {
        [OP_STATEMENT] = do_statement,
        [OP_END_OF_LINE] = do_end_of_line,
        [OP_FAIL] = do_fail,
        [OP_UNSUPPORTED] = do_unsupported,
        [OP_NUMBER] = do_constant,
        [OP_STRING] = do_constant,
        [OP_OMITTED] = do_constant,
        [OP_VARIABLE] = do_variable,
        [OP_PLACE] = do_place,
        [OP_UNARY] = do_unary,
        [OP_BINARY] = do_binary,
        [OP_COMPARE] = do_compare,
        [OP_FUNCTION] = do_function,
        [OP_CALL] = do_call,
        [OP_ASSIGN] = do_assign,
        [OP_COMMAND] = do_command,
        [OP_DIM] = do_dim,
        [OP_ERASE] = do_erase,
        [OP_DEFAULT_TYPE] = do_default_type,
        [OP_DEFINE] = do_define,
        [OP_IF] = do_if,
        [OP_JUMP] = do_jump,
        [OP_ON] = do_on,
        [OP_FOR] = do_for,
        [OP_NEXT] = do_next,
        [OP_INTERVAL] = do_interval,
        [OP_LINES] = do_lines,
        [OP_PRINT] = do_print,
        [OP_REMARK] = pass_over,
        [OP_DATA] = pass_over,
        [OP_READ] = do_read,
        [OP_ASK] = do_ask,
        [OP_ANSWER] = do_answer,
    };
    return handlers[code->op](machine, code);
}

static basic_error step(basic *machine)
{
    if (machine->at.line == machine->program.count) {
        machine->state = ENDED;
        machine->can_continue = false;
        return machine->trap.handling ? BASIC_NO_RESUME : BASIC_OK;
    }
    const line_code *code = code_of(machine, machine->at.line);
    return code ? run_instruction(machine, &code->instructions[machine->at.next++])
                : BASIC_OUT_OF_MEMORY;
}

void run_until_it_stops(basic *machine)
{
    machine->state = RUNNING;
    machine->depth = 0;
    machine->keyboard = (basic_keyboard){0};
    while (machine->state == RUNNING) {
        basic_error error = step(machine);
        if (error)
            raise_error(machine, error);
    }
    screen_end_open_line(machine);
    if (settle(machine))
        system_check_interrupt(machine, true);
}
