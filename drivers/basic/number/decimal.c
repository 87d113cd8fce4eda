#include "drivers/basic/number/decimal.h"

enum { MOST_DIGITS = 20 };

uint64_t decimal_ten_to(int count)
{
    static const uint64_t small[] = {1,      10,      100,      1000,      10000,
                                     100000, 1000000, 10000000, 100000000, 1000000000};
    return count < 10 ? small[count] : small[count - 10] * UINT64_C(10000000000);
}

int decimal_length(uint64_t magnitude)
{
    int length = magnitude >= decimal_ten_to(DOUBLE_DIGITS - 1) ? DOUBLE_DIGITS : 0;
    while (length < MOST_DIGITS && magnitude >= decimal_ten_to(length))
        length++;
    return length;
}

static decimal with_all_digits(decimal value)
{
    int missing = DOUBLE_DIGITS - decimal_length(value.magnitude);
    if (missing >= 0)
        value.magnitude *= decimal_ten_to(missing);
    else
        value.magnitude /= decimal_ten_to(-missing);
    value.scale -= missing;
    return value;
}

decimal decimal_of(number value)
{
    bool negative = value.digits < 0;
    uint64_t magnitude = (uint64_t)(negative ? -value.digits : value.digits);
    if (magnitude == 0)
        return (decimal){0};
    if (value.type == TYPE_INTEGER)
        return with_all_digits((decimal){negative, magnitude, 0});
    return (decimal){negative, magnitude, value.exponent - DOUBLE_DIGITS};
}

decimal decimal_trim(decimal value)
{
    for (; value.magnitude != 0 && value.magnitude % 10 == 0; value.scale++)
        value.magnitude /= 10;
    return value;
}

decimal decimal_round(decimal value, int scale)
{
    int dropped = scale - value.scale;
    if (dropped <= 0)
        return value;
    uint64_t kept = dropped > MOST_DIGITS ? 0 : value.magnitude / decimal_ten_to(dropped - 1);
    return (decimal){value.negative, kept / 10 + (kept % 10 >= 5), scale};
}

basic_error decimal_to_number(decimal value, number *result)
{
    int last = value.scale + decimal_length(value.magnitude) - DOUBLE_DIGITS;
    value = with_all_digits(decimal_round(value, last));
    int exponent = value.scale + DOUBLE_DIGITS;
    int64_t digits = (int64_t)value.magnitude;
    if (digits == 0 || exponent < -LARGEST_EXPONENT)
        *result = (number){.type = TYPE_DOUBLE};
    else if (exponent > LARGEST_EXPONENT)
        return BASIC_OVERFLOW;
    else
        *result = (number){TYPE_DOUBLE, exponent, value.negative ? -digits : digits};
    return BASIC_OK;
}

basic_error decimal_divide(decimal dividend, decimal divisor, number *result)
{
    decimal quotient = {dividend.negative != divisor.negative,
                        dividend.magnitude / divisor.magnitude, dividend.scale - divisor.scale};
    uint64_t rest = dividend.magnitude % divisor.magnitude;
    for (; rest != 0 && quotient.magnitude < decimal_ten_to(DOUBLE_DIGITS); quotient.scale--) {
        quotient.magnitude = quotient.magnitude * 10 + rest * 10 / divisor.magnitude;
        rest = rest * 10 % divisor.magnitude;
    }
    return decimal_to_number(quotient, result);
}
