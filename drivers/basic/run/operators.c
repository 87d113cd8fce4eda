#include <string.h>

#include "drivers/basic/run/machine.h"

basic_error do_unary(basic *machine, const instruction *code)
{
    value *given = top_values(machine, 1).at;
    spend(machine, code->token == '(' ? COST_PARENTHESES : COST_SIGN);
    if (code->token == TOKEN_MINUS) {
        TRY(need_number(given));
        return number_negate(given->number, &given->number);
    }
    if (code->token == TOKEN_NOT) {
        int whole;
        TRY(to_integer(machine, given, &whole));
        given->number = number_whole(~whole);
    }
    return BASIC_OK;
}

static int32_t combine_bits(unsigned token, int32_t a, int32_t b)
{
    switch (token) {
    case TOKEN_AND:
        return a & b;
    case TOKEN_OR:
        return a | b;
    case TOKEN_XOR:
        return a ^ b;
    case TOKEN_EQV:
        return ~(a ^ b);
    default:
        return ~a | b;
    }
}

static basic_error combine_numbers(basic *machine, unsigned token, value *left, const value *right)
{
    static number_operator *const arithmetic[] = {number_add, number_subtract, number_multiply,
                                                  number_divide, number_power};
    TRY(need_number(left));
    TRY(need_number(right));
    spend(machine, operator_cost(token, left->number, right->number));
    if (token <= TOKEN_POWER)
        return arithmetic[token - TOKEN_PLUS](left->number, right->number, &left->number);

    int a, b;
    TRY(to_integer(machine, left, &a));
    TRY(to_integer(machine, right, &b));
    if (token <= TOKEN_IMP)
        left->number = number_whole(combine_bits(token, a, b));
    else if (b == 0)
        return BASIC_DIVISION_BY_ZERO;
    else
        left->number = number_whole(token == TOKEN_MOD ? a % b : a / b);
    return BASIC_OK;
}

static basic_error concatenate(basic *machine, value *left, const value *right)
{
    char joined[2 * MAX_STRING];
    TRY(need_string(right));
    spend(machine, COST_CONCATENATION);
    memcpy(joined, left->text, left->length);
    memcpy(joined + left->length, right->text, right->length);
    return make_string(machine, joined, left->length + right->length, left);
}

basic_error do_binary(basic *machine, const instruction *code)
{
    value *left = top_values(machine, 2).at;
    TRY(is_string(left) && code->token == TOKEN_PLUS
            ? concatenate(machine, left, left + 1)
            : combine_numbers(machine, code->token, left, left + 1));
    pop(machine);
    return BASIC_OK;
}

static int compare_strings(const value *a, const value *b)
{
    int order = memcmp(a->text, b->text, a->length < b->length ? a->length : b->length);
    return order ? order : (int)a->length - (int)b->length;
}

basic_error do_compare(basic *machine, const instruction *code)
{
    const value *right = pop(machine);
    value *left = top_values(machine, 1).at;
    if (is_string(left) != is_string(right))
        return BASIC_TYPE_MISMATCH;
    spend(machine, is_string(left) ? COST_STRING_COMPARISON
                                   : operator_cost(TOKEN_EQUAL, left->number, right->number));
    int order = is_string(left) ? compare_strings(left, right)
                                : number_compare(left->number, right->number);
    unsigned outcome = order < 0 ? WHEN_LESS : order > 0 ? WHEN_GREATER : WHEN_EQUAL;
    *left = integer_value(code->count & outcome ? -1 : 0);
    return BASIC_OK;
}
