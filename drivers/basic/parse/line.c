/* A line's structure: its statements, and IF with its ELSE. */
#include <limits.h>
#include <stdlib.h>

#include "drivers/basic/parse/parser.h"

/* Returns whether a statement follows, rather than a line number. */
static bool parse_branch(parser *in)
{
    unsigned line = parse_optional_line_number(in);
    if (line != NO_LINE)
        emit(in, (instruction){OP_JUMP, TOKEN_GOTO, .target = line});
    return line == NO_LINE;
}

static bool parse_if(parser *in)
{
    parse_expression(in);
    parser_accept(in, ',');
    if (parser_peek(in) != TOKEN_GOTO)
        parser_expect(in, TOKEN_THEN);
    if (in->open_if_count == MAX_OPEN_IFS) {
        parser_fail(in, BASIC_OUT_OF_MEMORY);
        return false;
    }
    /* One that has a mistake still takes its ELSE. */
    in->open_ifs[in->open_if_count++] = in->failed ? UINT_MAX : in->code->count;
    emit(in, (instruction){.op = OP_IF});
    return parse_branch(in);
}

static bool parse_else(parser *in)
{
    emit(in, (instruction){.op = OP_END_OF_LINE});
    if (in->open_if_count)
        emit_target(in, in->open_ifs[--in->open_if_count]);
    return parse_branch(in);
}

static void parse_up_to_colon(parser *in)
{
    for (bool more = true; more;) {
        if (parser_accept(in, TOKEN_IF)) {
            more = parse_if(in);
        } else if (parser_accept(in, TOKEN_ELSE)) {
            more = parse_else(in);
        } else {
            parse_statement(in);
            more = false;
        }
    }
    if (!parser_at_statement_end(in))
        parser_fail(in, BASIC_SYNTAX_ERROR);

    in->failed = false;
    while (!parser_at_statement_end(in))
        parser_skip(in);
}

bool parse_line(const uint8_t *tokens, size_t size, line_code *code)
{
    *code = (line_code){0};
    parser in = {.at = tokens, .end = tokens + size, .code = code};
    do {
        emit(&in, (instruction){.op = OP_STATEMENT});
        parse_up_to_colon(&in);
    } while (parser_accept(&in, ':'));

    while (in.open_if_count)
        emit_target(&in, in.open_ifs[--in.open_if_count]);
    emit(&in, (instruction){.op = OP_END_OF_LINE});
    if (in.out_of_memory) {
        free(code->instructions);
        *code = (line_code){0};
    }
    return !in.out_of_memory;
}
