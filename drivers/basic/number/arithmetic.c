/* The four operations. Each cuts its exact result off after the 15th digit or later, which is all
 * that rounding half away from zero looks at. */
#include "drivers/basic/number/decimal.h"

enum { GUARD_DIGITS = 3 };

static bool both_integers(number a, number b)
{
    return a.type == TYPE_INTEGER && b.type == TYPE_INTEGER;
}

static basic_error give_whole(int64_t value, number *result)
{
    *result = number_whole((int32_t)value);
    return BASIC_OK;
}

static bool is_smaller(decimal a, decimal b)
{
    if (a.magnitude == 0 || b.magnitude == 0 || a.scale == b.scale)
        return a.magnitude < b.magnitude;
    return a.scale < b.scale;
}

static basic_error add_to_larger(decimal large, decimal small, number *result)
{
    int gap = large.scale - small.scale;
    if (small.magnitude == 0 || gap > DOUBLE_DIGITS + GUARD_DIGITS)
        return decimal_to_number(large, result);
    uint64_t guard = decimal_ten_to(GUARD_DIGITS), unit = decimal_ten_to(gap);
    decimal sum = {large.negative, large.magnitude * guard, large.scale - GUARD_DIGITS};
    if (large.negative == small.negative)
        sum.magnitude += small.magnitude * guard / unit;
    else
        sum.magnitude -= (small.magnitude * guard + unit - 1) / unit;
    return decimal_to_number(sum, result);
}

static basic_error add(decimal a, decimal b, number *result)
{
    return is_smaller(a, b) ? add_to_larger(b, a, result) : add_to_larger(a, b, result);
}

basic_error number_add(number a, number b, number *result)
{
    if (both_integers(a, b))
        return give_whole(a.digits + b.digits, result);
    return add(decimal_of(a), decimal_of(b), result);
}

basic_error number_subtract(number a, number b, number *result)
{
    if (both_integers(a, b))
        return give_whole(a.digits - b.digits, result);
    decimal opposite = decimal_of(b);
    opposite.negative = !opposite.negative;
    return add(decimal_of(a), opposite, result);
}

basic_error number_multiply(number a, number b, number *result)
{
    if (both_integers(a, b))
        return give_whole(a.digits * b.digits, result);
    /* In halves of 7 digits, so that 64 bits are enough. The last 11 digits are cut off. */
    const uint64_t half = 10000000;
    decimal x = decimal_of(a), y = decimal_of(b);
    uint64_t x_high = x.magnitude / half, x_low = x.magnitude % half;
    uint64_t y_high = y.magnitude / half, y_low = y.magnitude % half;
    uint64_t middle = x_high * y_low + x_low * y_high + x_low * y_low / half;
    decimal product = {x.negative != y.negative, x_high * y_high * 1000 + middle / 10000,
                       x.scale + y.scale + 11};
    return decimal_to_number(product, result);
}

basic_error number_divide(number a, number b, number *result)
{
    if (b.digits == 0)
        return BASIC_DIVISION_BY_ZERO;
    return decimal_divide(decimal_of(a), decimal_of(b), result);
}
