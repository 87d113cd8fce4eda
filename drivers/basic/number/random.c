/* RND: a linear congruential generator of 64 bits. Its series is not that of a real MSX. */
#include "drivers/basic/number/decimal.h"

/* Lets the good high bits reach the low ones, so that close seeds give unrelated values. */
static uint64_t stir(uint64_t bits)
{
    for (int round = 0; round < 3; round++)
        bits = (bits ^ bits >> 31) * UINT64_C(0x9E3779B97F4A7C15) + 1;
    return bits;
}

number number_rnd(number_series *series, number argument)
{
    decimal seed = decimal_of(argument);
    if (seed.negative)
        series->state = stir(seed.magnitude << 8 | (uint8_t)seed.scale);
    else if (seed.magnitude != 0)
        series->state = series->state * UINT64_C(6364136223846793005) + 1;
    uint64_t digits = stir(series->state) % decimal_ten_to(DOUBLE_DIGITS);
    number result = {.type = TYPE_DOUBLE};
    (void)decimal_to_number((decimal){false, digits, -DOUBLE_DIGITS}, &result);
    return result;
}
