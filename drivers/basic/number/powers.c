/* Powers, roots and logarithms. */
#include <math.h>
#include <stdlib.h>

#include "drivers/basic/number/decimal.h"
#include "drivers/basic/number/real.h"

/* Of a positive value. Near 1, the digits that matter would not survive the change to binary. */
static long double logarithm(number value)
{
    long double real = real_of(value);
    if (real < 0.5L || real > 2)
        return logl(real);
    (void)number_subtract(value, number_whole(1), &value);
    return log1pl(real_of(value));
}

basic_error number_log(number value, number *result)
{
    if (value.digits <= 0)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    return real_to_number(logarithm(value), result);
}

basic_error number_exp(number value, number *result)
{
    return real_to_number(expl(real_of(value)), result);
}

basic_error number_sqr(number value, number *result)
{
    if (value.digits < 0)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    /* Digit by digit: many roots, such as that of .99999999999999, lie very near a tie. */
    decimal square = decimal_of(value);
    if (square.scale % 2 != 0) {
        square.magnitude *= 10;
        square.scale--;
    }
    uint64_t root = 0, rest = 0;
    for (int place = DOUBLE_DIGITS; place >= -16; place -= 2) {
        rest = rest * 100 + (place < 0 ? 0 : square.magnitude / decimal_ten_to(place) % 100);
        for (root *= 10; rest > 2 * root; root++)
            rest -= 2 * root + 1;
    }
    return decimal_to_number((decimal){false, root, square.scale / 2 - 8}, result);
}

/* Fails beyond 18 digits. Such a power is neither a number of 14 digits nor a tie between two. */
static bool raise_exactly(decimal base, int count, decimal *power)
{
    *power = (decimal){base.negative && count % 2 != 0, 1, base.scale * count};
    for (; count > 0 && base.magnitude > 1; count--) {
        if (power->magnitude > decimal_ten_to(18) / base.magnitude)
            return false;
        power->magnitude *= base.magnitude;
    }
    return true;
}

static basic_error raise_nonzero(number base, number exponent, number *result)
{
    decimal times = decimal_trim(decimal_of(exponent)), power;
    bool whole = times.scale >= 0, odd = times.scale == 0 && times.magnitude % 2 != 0;
    bool negative = base.digits < 0;
    if (negative && !whole)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    number count = exponent;
    if (whole && !number_convert(&count, TYPE_INTEGER) &&
        raise_exactly(decimal_trim(decimal_of(base)), abs((int)count.digits), &power))
        return times.negative ? decimal_divide((decimal){.magnitude = 1}, power, result)
                              : decimal_to_number(power, result);
    (void)number_abs(base, &base);
    long double size = expl(real_of(exponent) * logarithm(base));
    return real_to_number(negative && odd ? -size : size, result);
}

basic_error number_power(number a, number b, number *result)
{
    if (a.digits == 0 && b.digits < 0)
        return BASIC_DIVISION_BY_ZERO;
    basic_error error = a.digits == 0
                            ? decimal_to_number((decimal){.magnitude = b.digits == 0}, result)
                            : raise_nonzero(a, b, result);
    /* A power of integers that is too large for one stays a float. */
    if (!error && a.type == TYPE_INTEGER && b.type == TYPE_INTEGER && b.digits >= 0)
        (void)number_convert(result, TYPE_INTEGER);
    return error;
}
