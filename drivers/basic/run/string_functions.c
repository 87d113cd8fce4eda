#include <string.h>

#include "drivers/basic/number/notation.h"
#include "drivers/basic/run/machine.h"

static unsigned at_most(unsigned amount, unsigned limit)
{
    return amount < limit ? amount : limit;
}

/* LEFT$, RIGHT$ and MID$. */
static basic_error substring(basic *machine, unsigned token, arguments given, value *result)
{
    const value *whole = given.at;
    unsigned start = 1, length = MAX_STRING;
    TRY(need_string(whole));
    if (token == TOKEN_MID)
        TRY(to_byte(machine, &given.at[1], 1, &start));
    if (token != TOKEN_MID || given.count == 3)
        TRY(to_byte(machine, &given.at[given.count - 1], 0, &length));
    unsigned skipped = at_most(start - 1, whole->length);
    length = at_most(length, whole->length - skipped);
    if (token == TOKEN_RIGHT)
        skipped = whole->length - length;
    return make_string(machine, whole->text + skipped, length, result);
}

static basic_error search(basic *machine, arguments given, value *result)
{
    unsigned start = 1;
    if (given.count == 3)
        TRY(to_byte(machine, given.at++, 1, &start));
    const value *text = given.at, *part = given.at + 1;
    TRY(need_string(text));
    TRY(need_string(part));
    for (unsigned at = start - 1; at < text->length && at + part->length <= text->length; at++) {
        if (!memcmp(text->text + at, part->text, part->length)) {
            *result = integer_value((int32_t)at + 1);
            break;
        }
    }
    return BASIC_OK;
}

/* CHR$, SPACE$ and STRING$. */
static basic_error repeat(basic *machine, unsigned token, arguments given, value *result)
{
    unsigned count = 1, character = ' ';
    const value *last = &given.at[given.count - 1];
    if (token != TOKEN_CHR)
        TRY(to_byte(machine, given.at, 0, &count));
    if (token == TOKEN_STRING && is_string(last)) {
        if (!last->length)
            return BASIC_ILLEGAL_FUNCTION_CALL;
        character = (unsigned char)last->text[0];
    } else if (token != TOKEN_SPACE) {
        TRY(to_byte(machine, last, 0, &character));
    }
    char text[MAX_STRING];
    memset(text, (int)character, count);
    return make_string(machine, text, count, result);
}

/* LEN, ASC and VAL. */
static basic_error measure(unsigned token, const value *given, value *result)
{
    size_t used;
    TRY(need_string(given));
    if (token == TOKEN_VAL)
        return number_parse(given->text, given->length, &result->number, &used);
    if (token == TOKEN_ASC && !given->length)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    *result = integer_value(token == TOKEN_LEN ? (int32_t)given->length : (uint8_t)given->text[0]);
    return BASIC_OK;
}

basic_error string_function(basic *machine, unsigned token, arguments given, value *result)
{
    char text[NUMBER_TEXT_SIZE];
    switch (token) {
    case TOKEN_LEFT:
    case TOKEN_RIGHT:
    case TOKEN_MID:
        return substring(machine, token, given, result);
    case TOKEN_INSTR:
        return search(machine, given, result);
    case TOKEN_CHR:
    case TOKEN_SPACE:
    case TOKEN_STRING:
        return repeat(machine, token, given, result);
    case TOKEN_STR:
        TRY(need_number(given.at));
        return make_string(machine, text, number_format(given.at->number, text), result);
    default:
        return measure(token, given.at, result);
    }
}

basic_error radix_function(basic *machine, unsigned token, arguments given, value *result)
{
    unsigned radix = token == TOKEN_HEX ? 16 : token == TOKEN_OCT ? 8 : 2;
    uint16_t word;
    TRY(to_word(machine, given.at, &word));
    char text[16];
    size_t start = sizeof text;
    for (unsigned rest = word; rest || start == sizeof text; rest /= radix)
        text[--start] = "0123456789ABCDEF"[rest % radix];
    return make_string(machine, text + start, sizeof text - start, result);
}

basic_error mid_statement(basic *machine, unsigned token, arguments given, value *result)
{
    (void)token, (void)result;
    cell *place = given.at->place;
    const value *part = &given.at[given.count - 1];
    unsigned start, length = MAX_STRING;
    if (place->number.type != TYPE_STRING)
        return BASIC_TYPE_MISMATCH;
    TRY(to_byte(machine, &given.at[1], 1, &start));
    if (given.count == 4)
        TRY(to_byte(machine, &given.at[2], 0, &length));
    TRY(need_string(part));
    if (start > place->length)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    if (place->home == IN_PROGRAM) {
        value copy;
        TRY(make_string(machine, place->text, place->length, &copy));
        TRY(assign(machine, place, &copy));
    }
    length = at_most(at_most(length, part->length), place->length - (start - 1));
    memcpy(place->text + start - 1, part->text, length);
    machine->changes++;
    return BASIC_OK;
}
