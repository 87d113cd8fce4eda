/* What STR$ and PRINT USING share. Each writer returns the new end of the text. */
#ifndef BASIC_DIGITS_H
#define BASIC_DIGITS_H

#include "drivers/basic/number/decimal.h"

/* 1 for 1.5, 0 for .5 and for zero, -1 for .05. */
int digits_before_point(decimal value);

/* The digits worth 10^highest down to 10^lowest. */
char *digits_write(char *end, decimal value, int highest, int lowest);

/* As in E+05, up to 99. */
char *digits_write_exponent(char *end, int exponent);

#endif
