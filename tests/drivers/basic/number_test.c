#include <string.h>

#include "drivers/basic/number/notation.h"
#include "drivers/basic/number/using.h"
#include "tests/support/suite.h"

#define ROWS(table) (sizeof(table) / sizeof *(table))

static number parsed(const char *text)
{
    number value;
    size_t used;
    ck_assert_int_eq(number_parse(text, strlen(text), &value, &used), BASIC_OK);
    return value;
}

/* Expects an error's message, or the number followed by its type's suffix. */
static void expect(const char *expected, basic_error error, const number *value)
{
    char text[NUMBER_TEXT_SIZE + 1] = "";
    if (!error) {
        size_t size = number_format(*value, text);
        text[size] = "%!#"[value->type];
    }
    ck_assert_str_eq(error ? basic_error_message(error) : text + (text[0] == ' '), expected);
}

START_TEST(reads_and_writes_literals)
{
    static const struct {
        const char *text, *value, *rest;
    } rows[] = {
        {"", "0%", ""},
        {"E5", "0%", "E5"},
        {" 1 2 x", "12%", "x"},
        {"32767", "32767%", ""},
        {"32768", "32768!", ""},
        {"1234567", "1234567#", ""},
        {"1234567!", "1234570!", ""},
        {"1.50", "1.5!", ""},
        {"1.2.3", "1.2!", ".3"},
        {"-6.9%", "-6%", ""},
        {"1#", "1#", ""},
        {".01", ".01!", ""},
        {"-.00123", "-1.23E-03!", ""},
        {"1e13", "10000000000000!", ""},
        {"1 D + 14", "1E+14#", ""},
        {"123456789012345", "1.2345678901235E+14#", ""},
        {"1.23456789012344999999999", "1.2345678901234#", ""},
        {"1 ELSE", "1%", "ELSE"},
        {"1eqv2", "1%", "eqv2"},
        {"1E-64", "1E-64!", ""},
        {"9E-65", "0!", ""},
        {"1E63", "Overflow", ""},
        {"9.999999E62!", "Overflow", ""},
        {"40000%", "Overflow", ""},
        {"1E99999999999999", "Overflow", ""},
        {"1E-99999999999999", "0!", ""},
        {"&hffff", "-1%", ""},
        {"&HC4ANDB", "3146%", "NDB"},
        {"&O178", "15%", "8"},
        {"&B10 1", "2%", "1"},
        {"-&H8000", "32768#", ""},
        {"&H10000000000", "Overflow", ""},
    };
    for (size_t i = 0; i < ROWS(rows); i++) {
        number value;
        size_t used;
        expect(rows[i].value, number_parse(rows[i].text, strlen(rows[i].text), &value, &used),
               &value);
        ck_assert_str_eq(rows[i].text + used, rows[i].rest);
    }
}
END_TEST

START_TEST(operates_in_decimal)
{
    static const struct {
        number_operator *apply;
        const char *a, *b, *result;
    } rows[] = {
        {number_add, "1", "2", "3%"},
        {number_add, "32767", "1", "32768#"},
        {number_add, "1", "5D-14", "1.0000000000001#"},
        {number_add, "1", "4D-14", "1#"},
        {number_add, "99999999999999", "1", "1E+14#"},
        {number_add, "0", "1E-60", "1E-60#"},
        {number_add, "9E62", "1E62", "Overflow"},
        {number_subtract, "1", ".9", ".1#"},
        {number_subtract, "1", "5.0000000000001D-15", ".99999999999999#"},
        {number_subtract, "1", "5D-15", "1#"},
        {number_multiply, ".29", "100", "29#"},
        {number_multiply, "-1.0000000000001", "1.5", "-1.5000000000002#"},
        {number_multiply, "1D-60", "1D-60", "0#"},
        {number_divide, "2", "3", ".66666666666667#"},
        {number_divide, "0", "0", "Division by zero"},
        {number_power, "0", "0", "1%"},
        {number_power, "3", "20", "3486784401#"},
        {number_power, "-2", "3", "-8%"},
        {number_power, "2", "-21", "4.7683715820313E-07#"},
        {number_power, "5", "21", "4.7683715820313E+14#"},
        {number_power, "16", ".5", "4#"},
        {number_power, "-1", "99999", "-1#"},
        {number_power, "9", "1E62", "Overflow"},
        {number_power, "-8", ".5", "Illegal function call"},
        {number_power, "0", "-1", "Division by zero"},
    };
    for (size_t i = 0; i < ROWS(rows); i++) {
        number value;
        expect(rows[i].result, rows[i].apply(parsed(rows[i].a), parsed(rows[i].b), &value), &value);
    }
}
END_TEST

START_TEST(computes_functions)
{
    static const struct {
        number_function *apply;
        const char *argument, *result;
    } rows[] = {
        {number_abs, "&H8000", "32768#"},
        {number_int, "-.1", "-1!"},
        {number_int, "-9.5", "-10!"},
        {number_int, "1E20", "1E+20!"},
        {number_fix, "-6.9", "-6!"},
        {number_fix, "-.1", "0!"},
        {number_sqr, "144", "12#"},
        {number_sqr, "2", "1.4142135623731#"},
        {number_sqr, ".99999999999999", ".99999999999999#"},
        {number_sqr, "-1", "Illegal function call"},
        {number_sin, "0", "0#"},
        {number_sin, "-1", "-.8414709848079#"},
        {number_sin, "3.1415926535898", "0#"},
        {number_sin, "1E22", "-.85220084976719#"},
        {number_cos, "0", "1#"},
        {number_cos, "1.5707963267949", "0#"},
        {number_tan, "1", "1.5574077246549#"},
        {number_atn, "1", ".78539816339745#"},
        {number_log, "1", "0#"},
        {number_log, "1.0000000000001", "9.9999999999995E-14#"},
        {number_log, "0", "Illegal function call"},
        {number_exp, "1", "2.718281828459#"},
        {number_exp, "146", "Overflow"},
        {number_exp, "-1E62", "0#"},
    };
    for (size_t i = 0; i < ROWS(rows); i++) {
        number value;
        expect(rows[i].result, rows[i].apply(parsed(rows[i].argument), &value), &value);
    }
}
END_TEST

START_TEST(orders_and_converts)
{
    static const char *const rising[] = {"-1E9", "-2", "-1.5", "-1E-9", "0",
                                         ".01",  "1",  "2",    "1E9"};
    for (size_t a = 0; a < ROWS(rising); a++)
        for (size_t b = 0; b < ROWS(rising); b++)
            ck_assert_int_eq(number_compare(parsed(rising[a]), parsed(rising[b])),
                             (a > b) - (a < b));
    ck_assert_int_eq(number_compare(parsed("7"), parsed("7#")), 0);
    ck_assert_int_eq(number_significant_digits(parsed("10200")), 3);

    uint16_t word;
    ck_assert_int_eq(number_to_word(parsed("-32768.9"), &word), BASIC_OK);
    ck_assert_uint_eq(word, 0x8000);
    ck_assert_int_eq(number_to_word(parsed("65535.9"), &word), BASIC_OK);
    ck_assert_uint_eq(word, 0xFFFF);
    ck_assert_int_eq(number_to_word(parsed("65536"), &word), BASIC_OVERFLOW);
    number value = number_whole(INT32_MIN);
    ck_assert_int_eq(number_convert(&value, TYPE_INTEGER), BASIC_OVERFLOW);
    expect("-2147483648#", BASIC_OK, &value);
}
END_TEST

START_TEST(draws_a_repeatable_even_series)
{
    number_series series = {0}, other = {0};
    int tenths[10] = {0};
    for (int i = 0; i < 1000; i++) {
        number value = number_rnd(&series, number_whole(1));
        ck_assert_int_eq(number_compare(value, number_rnd(&series, number_whole(0))), 0);
        number_multiply(value, number_whole(10), &value);
        number_convert(&value, TYPE_INTEGER);
        ck_assert(value.digits >= 0 && value.digits < 10);
        tenths[value.digits]++;
    }
    for (int i = 0; i < 10; i++)
        ck_assert(tenths[i] > 60 && tenths[i] < 140);
    number seeded = number_rnd(&series, parsed("-3"));
    ck_assert_int_ne(number_compare(seeded, number_rnd(&other, parsed("-30"))), 0);
    ck_assert_int_eq(number_compare(seeded, number_rnd(&other, parsed("-3#"))), 0);
    ck_assert_uint_eq(series.state, other.state);
}
END_TEST

static void append(void *line, const char *text, size_t size)
{
    strncat(line, text, size);
}

/* An item that begins with a quote is a string. */
static basic_error print_items(using_format *format, const char *const *item)
{
    basic_error error = BASIC_OK;
    for (; *item && !error; item++)
        error = **item == '\'' ? using_print_string(format, *item + 1, strlen(*item + 1))
                               : using_print_number(format, parsed(*item));
    using_finish(format);
    return error;
}

START_TEST(prints_using)
{
    static const struct {
        const char *format, *items[5], *line;
    } rows[] = {
        {"###", {"5", "-5", "123", "1234"}, "  5 -5123%1234"},
        {"##|", {"2.5", "-2.5", ".4", "99.5"}, " 3|-3| 0|%100|"},
        {"#.##|", {".005", "-.5", "9.995", "1E-60"}, "0.01|-.50|%10.00|0.00|"},
        {".##|##.|", {".5", "3", "-.5"}, ".50| 3.|%-.50|"},
        {"+##|##-|##+|##-", {"5", "-5", "5", "5"}, " +5| 5-| 5+| 5 "},
        {"**###|$$###|**$##|", {"12", "-12", "1"}, "***12| -$12|***$1|"},
        {"#,###.#|", {"1234.56", "123", "1234567"}, "1,234.6|  123.0|%1,234,567.0|"},
        {"##.##^^^^", {"1234.5", "-.009999", "0"}, " 1.23E+03-1.00E-02 0.00E+00"},
        {"+.##^^^^|##^^^^-|#^^^", {"123", "-123", "1"}, "+.12E+03|12E+01-|1^^^"},
        {"!|\\  \\|&|", {"'ABC", "'AB", "'XYZ", "'"}, "A|AB  |XYZ| |"},
        {"a##b##c", {"1", "2", "3"}, "a 1b 2ca 3b"},
        {"+ * $ . \\x#", {"1"}, "+ * $ . \\x1"},
        {"#", {"'A"}, "Type mismatch"},
        {"&", {"1"}, "Type mismatch"},
        {"", {"1"}, "Illegal function call"},
        {"plain", {"1"}, "Illegal function call"},
        {"#########################", {"1"}, "Illegal function call"},
    };
    for (size_t i = 0; i < ROWS(rows); i++) {
        char line[80] = "";
        using_format format = {rows[i].format, strlen(rows[i].format), append, line, 0};
        basic_error error = print_items(&format, rows[i].items);
        ck_assert_str_eq(error ? basic_error_message(error) : line, rows[i].line);
    }
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("number");
    tcase_add_test(tests, reads_and_writes_literals);
    tcase_add_test(tests, operates_in_decimal);
    tcase_add_test(tests, computes_functions);
    tcase_add_test(tests, orders_and_converts);
    tcase_add_test(tests, draws_a_repeatable_even_series);
    tcase_add_test(tests, prints_using);
    return run_case("BASIC numbers", tests);
}
