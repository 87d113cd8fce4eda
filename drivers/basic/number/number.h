/* MSX-BASIC's numbers: integers of 16 bits, and decimal singles and doubles of 6 and 14 digits. */
#ifndef BASIC_NUMBER_H
#define BASIC_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

#include "drivers/basic/error.h"

typedef enum basic_type { TYPE_INTEGER, TYPE_SINGLE, TYPE_DOUBLE, TYPE_STRING } basic_type;

/* An integer is `digits`. A float is digits * 10^(exponent - 14), where `digits` has exactly 14 of
 * them and the sign. With both 0 it is zero, of any type. Equal numbers of one type have equal
 * members. */
typedef struct number {
    basic_type type;
    int exponent;
    int64_t digits;
} number;

/* An integer if it fits, else a float. */
number number_whole(int32_t value);

/* Truncates to an integer, and rounds to a single. On failure `value` stays as it was. */
basic_error number_convert(number *value, basic_type type);

/* Truncates, and takes -32768 to 65535, as for an address. */
basic_error number_to_word(number value, uint16_t *word);

/* Each gives -1, 0 or 1. */
int number_sign(number value);
int number_compare(number a, number b);

/* Up to the last that is not 0. */
int number_significant_digits(number value);

typedef basic_error number_operator(number a, number b, number *result);
number_operator number_add, number_subtract, number_multiply, number_divide, number_power;

typedef basic_error number_function(number value, number *result);
number_function number_negate, number_abs, number_int, number_fix;
number_function number_sqr, number_sin, number_cos, number_tan, number_atn, number_log, number_exp;

/* RND's series. All zero is its start. */
typedef struct number_series {
    uint64_t state;
} number_series;

number number_rnd(number_series *series, number argument);

#endif
