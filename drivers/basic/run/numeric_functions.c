#include "drivers/basic/run/machine.h"

static basic_error number_sgn(number given, number *result)
{
    *result = number_whole(number_sign(given));
    return BASIC_OK;
}

basic_error numeric_function(basic *machine, unsigned token, arguments given, value *result)
{
    static const struct {
        unsigned token;
        number_function *function;
    } functions[] = {
        {TOKEN_INT, number_int}, {TOKEN_ABS, number_abs}, {TOKEN_SGN, number_sgn},
        {TOKEN_FIX, number_fix}, {TOKEN_SQR, number_sqr}, {TOKEN_SIN, number_sin},
        {TOKEN_COS, number_cos}, {TOKEN_TAN, number_tan}, {TOKEN_ATN, number_atn},
        {TOKEN_LOG, number_log}, {TOKEN_EXP, number_exp},
    };
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
        if (functions[i].token == token) {
            TRY(need_number(given.at));
            TRY(functions[i].function(given.at->number, &result->number));
            spend(machine, number_sign(given.at->number) ? series_cost(token) : 0);
            return BASIC_OK;
        }
    }
    if (token == TOKEN_RND) {
        TRY(need_number(given.at));
        spend(machine, series_cost(token));
        result->number = number_rnd(&machine->series, given.at->number);
        return BASIC_OK;
    }
    if (token < TOKEN_CINT || token > TOKEN_CDBL)
        return unsupported(machine, token);
    result->number = given.at->number;
    return convert(machine, result, (basic_type)(token - TOKEN_CINT));
}
