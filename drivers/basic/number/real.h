/* To and from the host's widest floats, whose spare digits keep the 14th right in functions. */
#ifndef BASIC_REAL_H
#define BASIC_REAL_H

#include "drivers/basic/number/number.h"

long double real_of(number value);
basic_error real_to_number(long double value, number *result);

#endif
