/* SIN, COS, TAN and ATN. */
#include <math.h>

#include "drivers/basic/number/decimal.h"
#include "drivers/basic/number/real.h"

static const long double quarter_turn = 1.57079632679489661923132169163975144L;

/* The decimals of 2/pi: enough to place the largest number on the circle. */
static const char quarters_per_radian[] = "63661977236758134307553505349005744813783858296182"
                                          "57949906693762355871905369061403604552110650123438";
enum { PLACES = sizeof quarters_per_radian - 1, PRODUCT_DIGITS = PLACES + DOUBLE_DIGITS };

/* Whole quarter turns, and the radians (an eighth of a turn at most) beyond or short of them. */
typedef struct angle {
    unsigned quarters;
    long double rest;
} angle;

/* Of a size of 0.1 or more. Done in decimal, where the argument is exact. */
static angle reduce(decimal size)
{
    uint8_t product[PRODUCT_DIGITS + 2]; /* The lowest digit first. */
    uint64_t carry = 0;
    for (int i = 0; i < (int)sizeof product; i++, carry /= 10) {
        if (i < PLACES)
            carry += size.magnitude * (uint64_t)(quarters_per_radian[PLACES - 1 - i] - '0');
        product[i] = (uint8_t)(carry % 10);
    }
    int units = PLACES - size.scale;
    bool short_of = product[units - 1] >= 5;
    long double fraction = 0;
    for (int i = 0; i < units; i++)
        fraction = (fraction + (short_of ? 9 - product[i] : product[i])) / 10;
    return (angle){product[units + 1] * 10U + product[units] + short_of,
                   (short_of ? -fraction : fraction) * quarter_turn};
}

static angle angle_of(number value)
{
    decimal parts = decimal_of(value);
    if (parts.magnitude == 0 || parts.scale < -DOUBLE_DIGITS)
        return (angle){0, real_of(value)};
    angle size = reduce(parts);
    return parts.negative ? (angle){0U - size.quarters, -size.rest} : size;
}

static long double sine(angle turn, unsigned more_quarters)
{
    unsigned quarters = turn.quarters + more_quarters;
    long double size = quarters & 1 ? cosl(turn.rest) : sinl(turn.rest);
    return quarters & 2 ? -size : size;
}

/* A small multiple of pi/2, as nearly as 14 digits can say it, is taken for the real one, so that
 * a wave table's INT(127*SIN(PI)) is 0 and not -1. */
static basic_error wave(number value, unsigned more_quarters, number *result)
{
    angle turn = angle_of(value);
    number half_last_digit = {TYPE_DOUBLE, decimal_of(value).scale, 50000000000000};
    long double size = fabsl(real_of(value));
    if (size > 1 && size < 100 && fabsl(turn.rest) < real_of(half_last_digit))
        turn.rest = 0;
    return real_to_number(sine(turn, more_quarters), result);
}

basic_error number_sin(number value, number *result)
{
    return wave(value, 0, result);
}

basic_error number_cos(number value, number *result)
{
    return wave(value, 1, result);
}

basic_error number_tan(number value, number *result)
{
    angle turn = angle_of(value);
    return real_to_number(sine(turn, 0) / sine(turn, 1), result);
}

basic_error number_atn(number value, number *result)
{
    return real_to_number(atanl(real_of(value)), result);
}
