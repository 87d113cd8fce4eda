#include "drivers/basic/number/real.h"

#include <math.h>

#include "drivers/basic/number/decimal.h"

static long double times_ten_to(long double value, int count)
{
    long double factor = 1;
    int left = count < 0 ? -count : count;
    for (; left > DOUBLE_DIGITS; left -= DOUBLE_DIGITS)
        factor *= (long double)decimal_ten_to(DOUBLE_DIGITS);
    factor *= (long double)decimal_ten_to(left);
    return count < 0 ? value / factor : value * factor;
}

long double real_of(number value)
{
    decimal parts = decimal_trim(decimal_of(value));
    long double size = times_ten_to((long double)parts.magnitude, parts.scale);
    return parts.negative ? -size : size;
}

basic_error real_to_number(long double value, number *result)
{
    long double size = fabsl(value);
    if (size > 1e70L)
        return BASIC_OVERFLOW;
    if (size < 1e-70L)
        return decimal_to_number((decimal){0}, result);
    int scale = (int)floorl(log10l(size)) - DOUBLE_DIGITS - 2;
    uint64_t magnitude = (uint64_t)times_ten_to(size, -scale);
    return decimal_to_number((decimal){value < 0, magnitude, scale}, result);
}
