/* The stack of values, and conversions between their types. */
#include <string.h>

#include "drivers/basic/run/machine.h"

enum { MAX_TEMPORARY_STRINGS = 10 };

basic_error push(basic *machine, const value *pushed)
{
    if (machine->depth == STACK_DEPTH)
        return BASIC_OUT_OF_MEMORY;
    memmove(&machine->stack[machine->depth++], pushed, offsetof(value, text) + pushed->length);
    return BASIC_OK;
}

arguments top_values(basic *machine, unsigned count)
{
    return (arguments){machine->stack + machine->depth - count, count};
}

value *pop(basic *machine)
{
    return &machine->stack[--machine->depth];
}

value integer_value(int32_t whole)
{
    return (value){.number = number_whole(whole)};
}

basic_error make_string(basic *machine, const char *text, size_t length, value *result)
{
    if (length > MAX_STRING)
        return BASIC_STRING_TOO_LONG;
    size_t needed = length, temporaries = 0;
    for (const value *held = machine->stack; held < machine->stack + machine->depth; held++) {
        if (is_string(held) && held->home == TEMPORARY) {
            needed += held->length;
            temporaries++;
        }
    }
    if (temporaries > MAX_TEMPORARY_STRINGS)
        return BASIC_STRING_FORMULA_TOO_COMPLEX;
    if (machine->variables.string_bytes + needed > machine->variables.string_space)
        return BASIC_OUT_OF_STRING_SPACE;
    *result = (value){.number.type = TYPE_STRING, .home = TEMPORARY, .length = (unsigned)length};
    memcpy(result->text, text, length);
    return BASIC_OK;
}

basic_error convert(basic *machine, value *given, basic_type type)
{
    if (type == TYPE_STRING)
        return need_string(given);
    TRY(need_number(given));
    spend(machine, conversion_cost(given->number, type));
    return number_convert(&given->number, type);
}

basic_error to_integer(basic *machine, const value *given, int *whole)
{
    value copy = {.number = given->number};
    TRY(convert(machine, &copy, TYPE_INTEGER));
    *whole = (int)copy.number.digits;
    return BASIC_OK;
}

basic_error to_word(basic *machine, const value *given, uint16_t *word)
{
    TRY(need_number(given));
    spend(machine, conversion_cost(given->number, TYPE_INTEGER));
    return number_to_word(given->number, word);
}

basic_error to_byte(basic *machine, const value *given, unsigned least, unsigned *byte)
{
    int whole;
    TRY(to_integer(machine, given, &whole));
    *byte = (unsigned)whole;
    return *byte >= least && *byte <= UINT8_MAX ? BASIC_OK : BASIC_ILLEGAL_FUNCTION_CALL;
}
