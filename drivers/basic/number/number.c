/* Types, signs and whole parts. */
#include "drivers/basic/number/decimal.h"

number number_whole(int32_t value)
{
    number result = {TYPE_INTEGER, 0, value};
    if (value < INT16_MIN || value > INT16_MAX)
        (void)decimal_to_number(decimal_of(result), &result);
    return result;
}

static basic_error truncate_within(number value, int32_t highest, int32_t *whole)
{
    int64_t kept = value.digits;
    if (value.type != TYPE_INTEGER) {
        if (value.exponent > DOUBLE_DIGITS)
            return BASIC_OVERFLOW;
        int dropped = DOUBLE_DIGITS - (value.exponent > 0 ? value.exponent : 0);
        kept /= (int64_t)decimal_ten_to(dropped);
    }
    if (kept < INT16_MIN || kept > highest)
        return BASIC_OVERFLOW;
    *whole = (int32_t)kept;
    return BASIC_OK;
}

basic_error number_convert(number *value, basic_type type)
{
    if (type == TYPE_STRING)
        return BASIC_TYPE_MISMATCH;
    if (type == value->type)
        return BASIC_OK;
    if (type == TYPE_INTEGER) {
        int32_t whole;
        basic_error error = truncate_within(*value, INT16_MAX, &whole);
        if (!error)
            *value = number_whole(whole);
        return error;
    }
    decimal parts = decimal_of(*value);
    if (type == TYPE_SINGLE)
        parts = decimal_round(parts, parts.scale + DOUBLE_DIGITS - SINGLE_DIGITS);
    basic_error error = decimal_to_number(parts, value);
    if (!error)
        value->type = type;
    return error;
}

basic_error number_to_word(number value, uint16_t *word)
{
    int32_t whole;
    basic_error error = truncate_within(value, UINT16_MAX, &whole);
    if (!error)
        *word = (uint16_t)whole;
    return error;
}

static int order(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

int number_sign(number value)
{
    return order(value.digits, 0);
}

int number_compare(number a, number b)
{
    int sign = number_sign(a);
    if (sign != number_sign(b) || (a.type == TYPE_INTEGER && b.type == TYPE_INTEGER))
        return order(a.digits, b.digits);
    decimal x = decimal_of(a), y = decimal_of(b);
    if (x.scale != y.scale)
        return sign * order(x.scale, y.scale);
    return sign * order((int64_t)x.magnitude, (int64_t)y.magnitude);
}

int number_significant_digits(number value)
{
    return decimal_length(decimal_trim(decimal_of(value)).magnitude);
}

basic_error number_negate(number value, number *result)
{
    value.digits = -value.digits;
    *result = value.type == TYPE_INTEGER ? number_whole((int32_t)value.digits) : value;
    return BASIC_OK;
}

basic_error number_abs(number value, number *result)
{
    if (value.digits < 0)
        return number_negate(value, result);
    *result = value;
    return BASIC_OK;
}

basic_error number_fix(number value, number *result)
{
    *result = value;
    if (value.type == TYPE_INTEGER || value.exponent >= DOUBLE_DIGITS)
        return BASIC_OK;
    if (value.exponent <= 0)
        *result = (number){.type = value.type};
    else
        result->digits -= value.digits % (int64_t)decimal_ten_to(DOUBLE_DIGITS - value.exponent);
    return BASIC_OK;
}

basic_error number_int(number value, number *result)
{
    basic_error error = number_fix(value, result);
    if (value.digits < result->digits) {
        error = number_subtract(*result, number_whole(1), result);
        result->type = value.type;
    }
    return error;
}
