#include <stdlib.h>

#include "drivers/basic/number/digits.h"
#include "drivers/basic/number/notation.h"

char *digits_write(char *end, decimal value, int highest, int lowest)
{
    int length = decimal_length(value.magnitude);
    for (int place = highest; place >= lowest; place--) {
        int index = place - value.scale;
        bool stored = index >= 0 && index < length;
        *end++ = (char)('0' + (stored ? value.magnitude / decimal_ten_to(index) % 10 : 0));
    }
    return end;
}

int digits_before_point(decimal value)
{
    return value.magnitude == 0 ? 0 : decimal_length(value.magnitude) + value.scale;
}

char *digits_write_exponent(char *end, int exponent)
{
    *end++ = 'E';
    *end++ = exponent < 0 ? '-' : '+';
    return digits_write(end, (decimal){.magnitude = (uint64_t)abs(exponent)}, 1, 0);
}

static char *write_plain(char *end, decimal value)
{
    if (value.magnitude == 0)
        *end++ = '0';
    end = digits_write(end, value, digits_before_point(value) - 1, 0);
    if (value.scale < 0)
        *end++ = '.';
    return digits_write(end, value, -1, value.scale);
}

size_t number_format(number value, char text[NUMBER_TEXT_SIZE])
{
    decimal parts = decimal_trim(decimal_of(value));
    int exponent = digits_before_point(parts) - 1;
    char *end = text;
    *end++ = parts.negative ? '-' : ' ';
    if (exponent >= -2 && exponent < DOUBLE_DIGITS) {
        end = write_plain(end, parts);
    } else {
        parts.scale -= exponent;
        end = digits_write_exponent(write_plain(end, parts), exponent);
    }
    *end = '\0';
    return (size_t)(end - text);
}
