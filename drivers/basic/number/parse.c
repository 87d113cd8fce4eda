#include "drivers/basic/number/decimal.h"
#include "drivers/basic/number/notation.h"

/* Counts stop here, far outside the range of numbers and the length of a line. */
enum { COUNT_LIMIT = 100000000 };

typedef struct reader {
    const char *text;
    size_t size, position;
} reader;

/* In upper case, and 0 past the end. */
static int look(const reader *from, size_t ahead)
{
    if (from->size - from->position <= ahead)
        return 0;
    int c = (unsigned char)from->text[from->position + ahead];
    return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
}

static int after_blanks(reader *from)
{
    while (look(from, 0) == ' ' || look(from, 0) == '\t')
        from->position++;
    return look(from, 0);
}

static bool take(reader *from, int c)
{
    bool found = after_blanks(from) == c;
    from->position += found;
    return found;
}

/* Whether it was a minus. */
static bool take_sign(reader *from)
{
    return !take(from, '+') && take(from, '-');
}

/* 16 if it is no digit. */
static int digit_value(int c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    return c >= 'A' && c <= 'F' ? c - 'A' + 10 : 16;
}

static bool take_digit(reader *from, int *digit)
{
    *digit = digit_value(after_blanks(from));
    from->position += *digit < 10;
    return *digit < 10;
}

/* 0 if no &H, &O or &B is next. */
static int radix_ahead(reader *from)
{
    int letter = after_blanks(from) == '&' ? look(from, 1) : 0;
    return letter == 'H' ? 16 : letter == 'O' ? 8 : letter == 'B' ? 2 : 0;
}

static basic_error read_word(reader *from, int radix, number *value)
{
    int32_t word = 0;
    for (from->position += 2; digit_value(look(from, 0)) < radix; from->position++)
        if (word <= UINT16_MAX)
            word = word * radix + digit_value(look(from, 0));
    if (word > UINT16_MAX)
        return BASIC_OVERFLOW;
    *value = number_whole(word > INT16_MAX ? word - 0x10000 : word);
    return BASIC_OK;
}

/* Keeps one digit more than a double has, to round by. */
static void read_digits(reader *from, bool fraction, decimal *parts)
{
    for (int digit; take_digit(from, &digit);) {
        bool kept = parts->magnitude < decimal_ten_to(DOUBLE_DIGITS);
        if (kept)
            parts->magnitude = parts->magnitude * 10 + (uint64_t)digit;
        if (kept && fraction && parts->scale > -COUNT_LIMIT)
            parts->scale--;
        if (!kept && !fraction && parts->scale < COUNT_LIMIT)
            parts->scale++;
    }
}

/* The E of ELSE and EQV begins no exponent. */
static bool take_e(reader *from)
{
    return after_blanks(from) == 'E' && look(from, 1) != 'L' && look(from, 1) != 'Q' &&
           take(from, 'E');
}

static int read_exponent(reader *from)
{
    bool negative = take_sign(from);
    int exponent = 0;
    for (int digit; take_digit(from, &digit);)
        if (exponent < COUNT_LIMIT)
            exponent = exponent * 10 + digit;
    return negative ? -exponent : exponent;
}

static basic_type read_suffix(reader *from, basic_type otherwise)
{
    if (take(from, '%'))
        return TYPE_INTEGER;
    if (take(from, '!'))
        return TYPE_SINGLE;
    return take(from, '#') ? TYPE_DOUBLE : otherwise;
}

static basic_error read_decimal(reader *from, bool negative, number *value)
{
    decimal parts = {.negative = negative};
    read_digits(from, false, &parts);
    bool point = take(from, '.');
    read_digits(from, true, &parts);
    bool has_d = take(from, 'D'), has_e = !has_d && take_e(from);
    if (has_d || has_e)
        parts.scale += read_exponent(from);

    basic_type type = TYPE_INTEGER;
    if (has_d || decimal_length(parts.magnitude) > SINGLE_DIGITS)
        type = TYPE_DOUBLE;
    else if (point || has_e || parts.magnitude > INT16_MAX)
        type = TYPE_SINGLE;
    type = read_suffix(from, type);
    basic_error error = decimal_to_number(parts, value);
    return error ? error : number_convert(value, type);
}

basic_error number_parse(const char *text, size_t size, number *value, size_t *used)
{
    reader from = {text, size, 0};
    number found = number_whole(0);
    basic_error error = BASIC_OK;
    bool negative = take_sign(&from);
    int radix = radix_ahead(&from);
    if (radix != 0) {
        error = read_word(&from, radix, &found);
        if (!error && negative)
            error = number_negate(found, &found);
    } else if (look(&from, 0) == '.' || digit_value(look(&from, 0)) < 10) {
        error = read_decimal(&from, negative, &found);
    }
    after_blanks(&from);
    *used = from.position;
    *value = error ? number_whole(0) : found;
    return error;
}
