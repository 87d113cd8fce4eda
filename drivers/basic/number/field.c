#include "drivers/basic/number/field.h"

#include <string.h>

#include "drivers/basic/number/digits.h"

static bool sign_trails(const number_field *field)
{
    return field->trailing_plus || field->trailing_minus;
}

/* Rounds and scales the value to fill the field, less a place for the sign. Gives the exponent. */
static int scale_to_field(const number_field *field, decimal *value)
{
    if (value->magnitude == 0)
        return 0;
    int before = (int)field->before - field->dollar - !sign_trails(field);
    if (before <= 0)
        before = field->after == 0;
    *value = decimal_round(*value, digits_before_point(*value) - before - (int)field->after);
    int exponent = digits_before_point(*value) - before;
    value->scale -= exponent;
    return exponent;
}

/* All that stands before the point, unpadded. */
static size_t write_whole_part(const number_field *field, decimal value, char *text)
{
    char *end = text;
    if (field->leading_plus || (value.negative && !sign_trails(field)))
        *end++ = value.negative ? '-' : '+';
    if (field->dollar)
        *end++ = '$';
    int count = digits_before_point(value);
    if (count <= 0 && (field->after == 0 || (size_t)(end - text) < field->before))
        count = 1;
    for (int place = count - 1; place >= 0; place--) {
        end = digits_write(end, value, place, place);
        if (field->commas && !field->exponent && place > 0 && place % 3 == 0)
            *end++ = ',';
    }
    return (size_t)(end - text);
}

static char *write_aligned(const number_field *field, decimal value, char *end)
{
    char whole[FIELD_TEXT_SIZE];
    size_t size = write_whole_part(field, value, whole);
    if (size > field->before)
        *end++ = '%';
    for (size_t place = size; place < field->before; place++)
        *end++ = field->stars ? '*' : ' ';
    memcpy(end, whole, size);
    return end + size;
}

size_t field_format(const number_field *field, number value, char text[FIELD_TEXT_SIZE])
{
    decimal parts = decimal_of(value);
    int exponent = field->exponent ? scale_to_field(field, &parts) : 0;
    parts = decimal_round(parts, -(int)field->after);
    char *end = write_aligned(field, parts, text);
    if (field->point)
        *end++ = '.';
    end = digits_write(end, parts, -1, -(int)field->after);
    if (field->exponent)
        end = digits_write_exponent(end, exponent);
    if (sign_trails(field))
        *end++ = (char)(parts.negative ? '-' : field->trailing_plus ? '+' : ' ');
    return (size_t)(end - text);
}
