/* What things take, in microseconds, on a 3.58 MHz MSX at 50 Hz. They are fitted to the times of
 * statements and of whole programs on an emulated Philips NMS 8250. */
#ifndef BASIC_COSTS_H
#define BASIC_COSTS_H

#include "drivers/basic/code.h"

enum {
    COST_NEW_LINE = 70,
    COST_CONSTANT = 300,
    COST_STRING_CONSTANT = 500,
    COST_STRING_CHARACTER = 25,
    COST_VARIABLE = 520,
    COST_EARLIER_VARIABLE = 40, /* they are searched in the order of their creation */
    COST_NEW_VARIABLE = 500,
    COST_SUBSCRIPT = 700,
    COST_ARRAY_BYTE = 12,
    COST_ASSIGNMENT = 230,
    COST_STRING_ASSIGNMENT = 400,
    COST_PARENTHESES = 350,
    COST_SIGN = 400,
    COST_CONCATENATION = 1300,
    COST_STRING_COMPARISON = 900,
    COST_CALL = 1800,
    COST_PARAMETER = 1300,
    COST_DECLARATION = 600,
    COST_IF = 600,
    COST_SKIPPED_INSTRUCTION = 130,
    COST_JUMP = 500,
    COST_RETURN = 600,
    COST_RESTORE = 250,
    COST_RUN = 2500,
    COST_ON = 700,
    COST_FOR = 1100,
    COST_NAMED_NEXT = 345,
    COST_REMARK = 270,
    COST_REMARK_CHARACTER = 57,
    COST_READ = 1100,
    COST_READ_CHARACTER = 150,
    COST_SEARCHED_BYTE = 60,
    COST_ERROR = 1000,
    COST_RESUME = 1200,
    COST_PRINT = 200,
    COST_PRINT_ITEM = 200,
    COST_PRINT_NUMBER = 2050,
    COST_PRINT_FIELD = 5300,
    COST_CHARACTER = 510,
    COST_SCROLL_PER_COLUMN = 650,
    COST_CLEAR_SCREEN = 28000,
    COST_BEEP = 52000,
    COST_POLL = 50,
};

unsigned conversion_cost(number from, basic_type to);
unsigned next_cost(basic_type counter);

/* Of an operator alone. Operands that are both integers are much quicker. */
unsigned operator_cost(unsigned token, number left, number right);

/* Of a function or a statement, without its arguments. */
unsigned builtin_cost(unsigned token);

/* What SQR, RND, SIN, LOG, EXP, COS, TAN and ATN add to that when they have real work to do. */
unsigned series_cost(unsigned token);

#endif
