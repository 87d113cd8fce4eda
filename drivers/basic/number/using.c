/* Finds the fields in a format. */
#include "drivers/basic/number/using.h"

#include <string.h>

#include "drivers/basic/number/field.h"

typedef struct any_field {
    enum { FIELD_NONE, FIELD_NUMBER, FIELD_FIXED_STRING, FIELD_WHOLE_STRING } kind;
    size_t size; /* In the format, and so the width of a fixed string. */
    number_field layout;
} any_field;

static bool take(using_format *format, const char *word)
{
    size_t size = strlen(word);
    if (format->size - format->position < size ||
        memcmp(format->text + format->position, word, size) != 0)
        return false;
    format->position += size;
    return true;
}

/* Reads as far as the first digit's place. False if there is none. */
static bool read_lead(using_format *format, number_field *field)
{
    field->leading_plus = take(format, "+");
    field->stars = take(format, "**");
    field->dollar = take(format, field->stars ? "$" : "$$");
    if (field->stars || field->dollar || take(format, "#"))
        return true;
    bool found = take(format, ".#");
    if (found)
        format->position -= 2;
    return found;
}

static bool read_number_field(using_format *format, number_field *field)
{
    size_t start = format->position;
    if (!read_lead(format, field))
        return false;
    while (!field->point) {
        field->before = format->position - start;
        if (take(format, ","))
            field->commas = true;
        else if (take(format, "."))
            field->point = true;
        else if (!take(format, "#"))
            break;
    }
    while (take(format, "#"))
        field->after++;
    field->exponent = take(format, "^^^^");
    if (!field->leading_plus) {
        field->trailing_plus = take(format, "+");
        field->trailing_minus = !field->trailing_plus && take(format, "-");
    }
    return true;
}

static bool read_backslashes(using_format *format)
{
    while (take(format, " ")) {
    }
    return take(format, "\\");
}

static any_field field_ahead(using_format format)
{
    any_field field = {0};
    size_t start = format.position;
    if (take(&format, "&"))
        field.kind = FIELD_WHOLE_STRING;
    else if (take(&format, "!"))
        field.kind = FIELD_FIXED_STRING;
    else if (take(&format, "\\"))
        field.kind = read_backslashes(&format) ? FIELD_FIXED_STRING : FIELD_NONE;
    else if (read_number_field(&format, &field.layout))
        field.kind = FIELD_NUMBER;
    field.size = format.position - start;
    return field;
}

static any_field print_up_to_field(using_format *format)
{
    for (; format->position < format->size; format->position++) {
        any_field field = field_ahead(*format);
        if (field.kind != FIELD_NONE)
            return field;
        format->print(format->context, format->text + format->position, 1);
    }
    return (any_field){0};
}

static basic_error take_field(using_format *format, bool for_number, any_field *field)
{
    bool begun = format->position > 0;
    *field = print_up_to_field(format);
    if (field->kind == FIELD_NONE && begun) {
        format->position = 0;
        *field = print_up_to_field(format);
    }
    if (field->kind == FIELD_NONE)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    format->position += field->size;
    return (field->kind == FIELD_NUMBER) == for_number ? BASIC_OK : BASIC_TYPE_MISMATCH;
}

basic_error using_print_number(using_format *format, number value)
{
    any_field field;
    basic_error error = take_field(format, true, &field);
    if (error)
        return error;
    if (field.layout.before + field.layout.point + field.layout.after > FIELD_MOST_PLACES)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    char text[FIELD_TEXT_SIZE];
    format->print(format->context, text, field_format(&field.layout, value, text));
    return BASIC_OK;
}

basic_error using_print_string(using_format *format, const char *text, size_t size)
{
    any_field field;
    basic_error error = take_field(format, false, &field);
    if (error)
        return error;
    size_t width = field.kind == FIELD_WHOLE_STRING ? size : field.size;
    if (size > 0)
        format->print(format->context, text, size < width ? size : width);
    for (; size < width; size++)
        format->print(format->context, " ", 1);
    return BASIC_OK;
}

void using_finish(using_format *format)
{
    print_up_to_field(format);
}
