/* What the parts of the parser share. After a mistake, nothing matches and nothing is emitted until
 * the next statement, so callers need not check. */
#ifndef BASIC_PARSER_H
#define BASIC_PARSER_H

#include "drivers/basic/code.h"

enum { MAX_OPEN_IFS = 128 };

typedef struct parser {
    const uint8_t *at, *end;
    line_code *code;
    unsigned capacity, depth;
    bool failed, out_of_memory;
    unsigned open_ifs[MAX_OPEN_IFS], open_if_count;
} parser;

/* The next token or character that is not a blank, or 0 at the end. */
unsigned parser_peek(parser *in);
void parser_skip(parser *in);
bool parser_accept(parser *in, unsigned token);
void parser_expect(parser *in, unsigned token);
bool parser_at_statement_end(parser *in);
bool parser_at_name(parser *in);
/* INTERVAL has no token of its own. */
bool parser_accept_interval(parser *in);

basic_name parse_name(parser *in);
/* NO_LINE if there is none. */
unsigned parse_optional_line_number(parser *in);
unsigned parse_line_number(parser *in);
/* At the opening quote. Fills in the text and the count. */
void parse_string(parser *in, instruction *into);

void emit(parser *in, instruction made);
/* Makes the instruction at `index`, if it was emitted, aim at the next one to come. */
void emit_target(parser *in, unsigned index);
void parser_fail(parser *in, basic_error error);
void parser_refuse(parser *in, unsigned token);

void parse_expression(parser *in);
/* Expressions with commas between. Returns how many. */
unsigned parse_list(parser *in, unsigned least, unsigned most);
/* The same in parentheses; 0 if there are none. */
unsigned parse_subscripts(parser *in);
/* Emits an OP_PLACE with this token. */
void parse_place(parser *in, unsigned token);

/* Each is called after its keyword, and gets that. */
typedef void statement_parser(parser *in, unsigned token);
statement_parser parse_print, parse_input, parse_read, parse_data, parse_remark;
statement_parser parse_for, parse_next, parse_jump, parse_on, parse_lines;
void parse_statement(parser *in);

#endif
