/* A parsed line: instructions for a stack machine. The parser makes them and the runner follows
 * them. A mistake becomes an OP_FAIL in its place, so all that comes before it still runs, as on an
 * MSX. */
#ifndef BASIC_CODE_H
#define BASIC_CODE_H

#include "drivers/basic/text/tokens.h"

/* A letter, and then a letter, a digit or nothing. */
enum { NAME_SECONDS = 37, NAME_COUNT = 26 * NAME_SECONDS };

typedef struct basic_name {
    uint16_t id;
    bool has_suffix;
    basic_type suffix;
} basic_name;

enum { WHEN_LESS = 1, WHEN_EQUAL = 2, WHEN_GREATER = 4 };
enum { NO_LINE = 0x10000 };

/* A comment names the members that an instruction uses, and after a colon what it takes from the
 * stack. A place is what OP_PLACE pushes. */
typedef enum opcode {
    OP_STATEMENT, /* the start of one: where interrupts and RESUME come in */
    OP_END_OF_LINE,
    OP_FAIL,        /* count is the error */
    OP_UNSUPPORTED, /* token */

    OP_NUMBER,   /* number */
    OP_STRING,   /* text, count */
    OP_OMITTED,  /* stands for an argument that is left out */
    OP_VARIABLE, /* name, count: the subscripts */
    OP_PLACE,    /* the same, to be assigned to; token is TOKEN_SWAP if it must exist already */
    OP_UNARY,    /* token: a value */
    OP_BINARY,   /* token: two values */
    OP_COMPARE,  /* count is a set of WHEN_: two values */
    OP_FUNCTION, /* token, count: the arguments */
    OP_CALL,     /* name, count: the arguments */

    OP_ASSIGN,       /* : a place, a value */
    OP_COMMAND,      /* token, count: the arguments */
    OP_DIM,          /* name, count: the bounds */
    OP_ERASE,        /* name */
    OP_DEFAULT_TYPE, /* name's suffix, for the letters from count to target */
    OP_DEFINE,       /* name; OP_PARAMETERs and the body follow, up to target */
    OP_PARAMETER,    /* name */
    OP_RESULT,       /* the end of a function's body */

    OP_IF,       /* goes to target if false: a condition */
    OP_JUMP,     /* token says how; target is a line number or NO_LINE */
    OP_ON,       /* picks from the OP_JUMPs that follow, up to target: a value */
    OP_FOR,      /* name, count: the limit and any step */
    OP_NEXT,     /* name, if count is 1 */
    OP_INTERVAL, /* token is ON, OFF or STOP */
    OP_LINES,    /* token is LIST or DELETE, for the line numbers from count to target */

    OP_PRINT,  /* token says what, and is 0 for a value */
    OP_REMARK, /* count characters */
    OP_DATA,   /* text, count */
    OP_READ,   /* : a place */
    OP_ASK,    /* prompts with text, count; token is INPUT or LINE */
    OP_ANSWER, /* token as before; count is 1 for the last; target is the OP_ASK: a place */
    OPCODE_COUNT
} opcode;

typedef struct instruction {
    opcode op;
    unsigned token, count, target;
    basic_name name;
    number number;
    const char *text; /* into the line's tokens */
} instruction;

/* The last instruction is OP_END_OF_LINE. */
typedef struct line_code {
    instruction *instructions;
    unsigned count;
} line_code;

/* The tokens must outlive the code, whose instructions the caller frees. False for lack of memory.
 */
bool parse_line(const uint8_t *tokens, size_t size, line_code *code);

#endif
