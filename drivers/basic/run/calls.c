/* Calls of built-in functions and statements, and of the user's functions. */
#include "drivers/basic/run/machine.h"

enum { MAX_NESTED_CALLS = 100 };

static basic_error no_effect(basic *machine, unsigned token, arguments given, value *result)
{
    (void)machine, (void)token, (void)given, (void)result;
    return BASIC_OK;
}

static builtin *function_for(unsigned token)
{
    switch (token) {
    case TOKEN_LEFT:
    case TOKEN_RIGHT:
    case TOKEN_MID:
    case TOKEN_INSTR:
    case TOKEN_LEN:
    case TOKEN_ASC:
    case TOKEN_VAL:
    case TOKEN_STR:
    case TOKEN_CHR:
    case TOKEN_STRING:
    case TOKEN_SPACE:
        return string_function;
    case TOKEN_HEX:
    case TOKEN_OCT:
    case TOKEN_BIN:
        return radix_function;
    case TOKEN_INP:
        return port_access;
    case TOKEN_PEEK:
    case TOKEN_TIME:
    case TOKEN_VDP:
    case TOKEN_FRE:
    case TOKEN_ERR:
    case TOKEN_ERL:
        return system_function;
    case TOKEN_POS:
    case TOKEN_CSRLIN:
        return screen_function;
    case TOKEN_INKEY:
    case TOKEN_INPUT:
    case TOKEN_STICK:
    case TOKEN_STRIG:
        return keyboard_function;
    default:
        return numeric_function;
    }
}

static builtin *statement_for(unsigned token)
{
    switch (token) {
    case TOKEN_OUT:
    case TOKEN_WAIT:
        return port_access;
    case TOKEN_POKE:
    case TOKEN_TIME:
    case TOKEN_VDP:
        return system_statement;
    case TOKEN_MID:
        return mid_statement;
    case TOKEN_SWAP:
        return swap_statement;
    case TOKEN_CLEAR:
        return clear_statement;
    case TOKEN_END:
    case TOKEN_STOP:
    case TOKEN_CONT:
    case TOKEN_ERROR:
        return ending_statement;
    case TOKEN_NEW:
    case TOKEN_LOAD:
    case TOKEN_SAVE:
    case TOKEN_RUN:
    case TOKEN_TRON:
    case TOKEN_TROFF:
        return program_statement;
    case TOKEN_CLS:
    case TOKEN_WIDTH:
    case TOKEN_LOCATE:
    case TOKEN_SCREEN:
        return screen_statement;
    default:
        return no_effect;
    }
}

static basic_error call_builtin(basic *machine, builtin *called, instruction code, value *result)
{
    spend(machine, builtin_cost(code.token));
    TRY(called(machine, code.token, top_values(machine, code.count), result));
    machine->depth -= code.count;
    return BASIC_OK;
}

basic_error do_function(basic *machine, const instruction *code)
{
    value result = {0};
    TRY(call_builtin(machine, function_for(code->token), *code, &result));
    return push(machine, &result);
}

/* NEW and LOAD free the instruction, so it is passed on as a copy. */
basic_error do_command(basic *machine, const instruction *code)
{
    return call_builtin(machine, statement_for(code->token), *code, NULL);
}

basic_error do_define(basic *machine, const instruction *code)
{
    entry *owner;
    if (machine->at.line == DIRECT_LINE)
        return BASIC_ILLEGAL_DIRECT;
    TRY(make_entry(machine, code->name, &owner));
    owner->function = code;
    spend(machine, COST_DECLARATION + COST_VARIABLE +
                       COST_SKIPPED_INSTRUCTION * (code->target - machine->at.next));
    machine->at.next = code->target;
    return BASIC_OK;
}

static basic_error evaluate_body(basic *machine, const instruction *code)
{
    for (; code->op != OP_RESULT && machine->state == RUNNING; code++)
        TRY(run_instruction(machine, code));
    return BASIC_OK;
}

basic_error do_call(basic *machine, const instruction *code)
{
    const entry *owner = entry_of(machine, code->name);
    if (!owner || !owner->function)
        return BASIC_UNDEFINED_USER_FUNCTION;
    const instruction *parameters = owner->function + 1, *body = parameters;
    while (body->op == OP_PARAMETER)
        body++;
    arguments given = top_values(machine, code->count);
    if (body != parameters + given.count)
        return BASIC_SYNTAX_ERROR;
    for (unsigned i = 0; i < given.count; i++)
        TRY(convert(machine, &given.at[i], type_of(machine, parameters[i].name)));

    bindings outer = machine->variables.bound;
    if (outer.nesting == MAX_NESTED_CALLS)
        return BASIC_OUT_OF_MEMORY;
    spend(machine, COST_CALL + COST_PARAMETER * given.count);
    machine->variables.bound = (bindings){parameters, given, outer.nesting + 1};
    basic_error error = evaluate_body(machine, body);
    machine->variables.bound = outer;
    if (error || machine->state != RUNNING)
        return error;

    value *result = pop(machine);
    machine->depth -= given.count;
    TRY(convert(machine, result, type_of(machine, code->name)));
    return push(machine, result);
}
