#include "drivers/basic/run/costs.h"

static unsigned whole_digits(number value)
{
    if (value.type != TYPE_INTEGER)
        return value.exponent < 1 ? 0 : value.exponent > 5 ? 5 : (unsigned)value.exponent;
    unsigned count = 0;
    for (int64_t rest = value.digits; rest; rest /= 10)
        count++;
    return count;
}

unsigned conversion_cost(number from, basic_type to)
{
    if (from.type == to)
        return 0;
    if (to == TYPE_INTEGER)
        return 150 + 200 * whole_digits(from);
    return from.type == TYPE_INTEGER ? 450 + 120 * whole_digits(from) : 150;
}

unsigned next_cost(basic_type counter)
{
    return counter == TYPE_INTEGER ? 520 : counter == TYPE_SINGLE ? 1450 : 1700;
}

static unsigned float_cost(unsigned token, number left, number right)
{
    unsigned first = (unsigned)number_significant_digits(left);
    unsigned second = (unsigned)number_significant_digits(right), digits = first + second;
    switch (token) {
    case TOKEN_TIMES:
        return 1550 + 535 * (first < second ? first : second);
    case TOKEN_DIVIDE:
        return 4500 + 650 * digits;
    case TOKEN_PLUS:
    case TOKEN_MINUS:
        return 900 + 20 * digits;
    default:
        return 900;
    }
}

static unsigned power_cost(number base, number exponent)
{
    if (exponent.type != TYPE_INTEGER && number_significant_digits(exponent) > exponent.exponent)
        return 220000;
    unsigned multiplications = 2 * whole_digits(exponent);
    return base.type == TYPE_INTEGER && exponent.type == TYPE_INTEGER
               ? 600 + 700 * multiplications
               : 2000 + (multiplications - (multiplications > 0)) *
                            float_cost(TOKEN_TIMES, base, base);
}

unsigned operator_cost(unsigned token, number left, number right)
{
    if (token == TOKEN_POWER)
        return power_cost(left, right);
    if (token == TOKEN_MOD || token == TOKEN_BACKSLASH)
        return 1100;
    bool whole = left.type == TYPE_INTEGER && right.type == TYPE_INTEGER && token != TOKEN_DIVIDE;
    if (whole || token >= TOKEN_AND)
        return token == TOKEN_TIMES ? 850 : 420;
    return conversion_cost(left, TYPE_DOUBLE) + conversion_cost(right, TYPE_DOUBLE) +
           float_cost(token, left, right);
}

unsigned builtin_cost(unsigned token)
{
    static const struct {
        unsigned token, cost;
    } costs[] = {
        {TOKEN_OUT, 800},    {TOKEN_INP, 200},        {TOKEN_POKE, 800},      {TOKEN_PEEK, 900},
        {TOKEN_WAIT, 1600},  {TOKEN_INT, 850},        {TOKEN_FIX, 900},       {TOKEN_HEX, 1900},
        {TOKEN_OCT, 2500},   {TOKEN_BIN, 3300},       {TOKEN_STR, 2900},      {TOKEN_VAL, 2000},
        {TOKEN_MID, 2200},   {TOKEN_LEFT, 1600},      {TOKEN_RIGHT, 1600},    {TOKEN_INSTR, 1500},
        {TOKEN_CHR, 900},    {TOKEN_STRING, 1200},    {TOKEN_SPACE, 1000},    {TOKEN_CLEAR, 2500},
        {TOKEN_TIME, 400},   {TOKEN_END, 200},        {TOKEN_SCREEN, 480000}, {TOKEN_KEY, 5000},
        {TOKEN_COLOR, 2000}, {TOKEN_BEEP, COST_BEEP}, {TOKEN_LOCATE, 2500},   {TOKEN_VPOKE, 1500},
    };
    for (size_t i = 0; i < sizeof costs / sizeof *costs; i++)
        if (costs[i].token == token)
            return costs[i].cost;
    return 600;
}

unsigned series_cost(unsigned token)
{
    static const unsigned costs[] = {116000, 8300, 87000, 130000, 100000, 87000, 191000, 112000};
    return token >= TOKEN_SQR && token <= TOKEN_ATN ? costs[token - TOKEN_SQR] : 0;
}
