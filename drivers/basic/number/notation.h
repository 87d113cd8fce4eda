/* Numbers to and from text. */
#ifndef BASIC_NOTATION_H
#define BASIC_NOTATION_H

#include <stddef.h>

#include "drivers/basic/number/number.h"

enum { NUMBER_TEXT_SIZE = 32 };

/* As STR$ gives it, with a final NUL. Returns the length. */
size_t number_format(number value, char text[NUMBER_TEXT_SIZE]);

/* Reads a number as VAL, READ and INPUT do: blanks, a sign, &H, &O or &B, an exponent, a suffix.
 * `used` tells how far it came, blanks after it included. No number at all is 0. */
basic_error number_parse(const char *text, size_t size, number *value, size_t *used);

#endif
