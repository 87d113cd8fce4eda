/* A number in a field of PRINT USING. */
#ifndef BASIC_FIELD_H
#define BASIC_FIELD_H

#include <stddef.h>

#include "drivers/basic/number/number.h"

/* The text has room for the largest number with commas, and all the decimals. */
enum { FIELD_MOST_PLACES = 24, FIELD_TEXT_SIZE = 128 };

typedef struct number_field {
    size_t before, after; /* Places around the point. A leading +, *, $ and commas count. */
    bool leading_plus, trailing_plus, trailing_minus;
    bool stars, dollar, commas, point, exponent;
} number_field;

/* Takes FIELD_MOST_PLACES at most. Returns the length, and writes no NUL. */
size_t field_format(const number_field *field, number value, char text[FIELD_TEXT_SIZE]);

#endif
