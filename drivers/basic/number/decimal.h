/* What the files on numbers share: a float taken apart, and put together again. */
#ifndef BASIC_DECIMAL_H
#define BASIC_DECIMAL_H

#include "drivers/basic/number/number.h"

enum { SINGLE_DIGITS = 6, DOUBLE_DIGITS = 14, LARGEST_EXPONENT = 63 };

/* magnitude * 10^scale, of any length and range. */
typedef struct decimal {
    bool negative;
    uint64_t magnitude;
    int scale;
} decimal;

/* 10^count, for 0 to 19. */
uint64_t decimal_ten_to(int count);

/* How many digits: none for 0. */
int decimal_length(uint64_t magnitude);

/* The magnitude is 0 or has 14 digits. */
decimal decimal_of(number value);

/* Without the zeros at the magnitude's end. */
decimal decimal_trim(decimal value);

/* Drops what is under 10^scale, rounding half away from zero. */
decimal decimal_round(decimal value, int scale);

/* Rounds to a double. On overflow `result` stays as it was. */
basic_error decimal_to_number(decimal value, number *result);

/* Rounds likewise. The divisor's magnitude is 1 to 10^18. */
basic_error decimal_divide(decimal dividend, decimal divisor, number *result);

#endif
