/* Loops, and the statements that name lines. */
#include "drivers/basic/parse/parser.h"

void parse_for(parser *in, unsigned token)
{
    basic_name name = parse_name(in);
    emit(in, (instruction){OP_PLACE, .name = name});
    parser_expect(in, TOKEN_EQUAL);
    parse_expression(in);
    emit(in, (instruction){.op = OP_ASSIGN});
    parser_expect(in, TOKEN_TO);
    parse_expression(in);
    bool has_step = parser_accept(in, TOKEN_STEP);
    if (has_step)
        parse_expression(in);
    emit(in, (instruction){OP_FOR, token, 1U + has_step, .name = name});
}

void parse_next(parser *in, unsigned token)
{
    if (parser_at_statement_end(in)) {
        emit(in, (instruction){OP_NEXT, .token = token});
        return;
    }
    do
        emit(in, (instruction){OP_NEXT, token, 1, .name = parse_name(in)});
    while (parser_accept(in, ','));
}

/* GOTO, GOSUB, RETURN, RESTORE, RESUME and RUN. */
void parse_jump(parser *in, unsigned token)
{
    if (token == TOKEN_RESUME && parser_accept(in, TOKEN_NEXT)) {
        emit(in, (instruction){OP_JUMP, TOKEN_NEXT, .target = NO_LINE});
    } else if (token == TOKEN_RUN && parser_peek(in) == '"') {
        parse_expression(in);
        emit(in, (instruction){OP_COMMAND, TOKEN_RUN, .count = 1});
    } else {
        bool needed = token == TOKEN_GOTO || token == TOKEN_GOSUB || !parser_at_statement_end(in);
        emit(in, (instruction){OP_JUMP, token, .target = needed ? parse_line_number(in) : NO_LINE});
    }
    /* An MSX comes back from GOSUB at the next colon, whatever stands before that. */
    while (token == TOKEN_GOSUB && !parser_at_statement_end(in))
        parser_skip(in);
}

static void parse_choice(parser *in)
{
    parse_expression(in);
    unsigned how = parser_accept(in, TOKEN_GOSUB) ? TOKEN_GOSUB : TOKEN_GOTO;
    if (how == TOKEN_GOTO)
        parser_expect(in, TOKEN_GOTO);
    if (in->failed)
        return;

    unsigned choice = in->code->count;
    emit(in, (instruction){.op = OP_ON});
    do {
        unsigned line = parse_optional_line_number(in);
        emit(in, (instruction){OP_JUMP, how, .target = line == NO_LINE ? 0 : line});
    } while (parser_accept(in, ','));
    emit_target(in, choice);
}

void parse_on(parser *in, unsigned token)
{
    const uint8_t *start = in->at;
    token = parser_peek(in);
    if (parser_accept(in, TOKEN_ERROR)) {
        parser_expect(in, TOKEN_GOTO);
        emit(in, (instruction){OP_JUMP, TOKEN_ERROR, .target = parse_line_number(in)});
    } else if (parser_accept(in, TOKEN_STOP)) {
        /* There is no STOP key to trap. */
        parser_expect(in, TOKEN_GOSUB);
        parse_line_number(in);
    } else if (token == TOKEN_KEY || token == TOKEN_SPRITE ||
               (parser_accept(in, TOKEN_STRIG) && parser_peek(in) == TOKEN_GOSUB)) {
        parser_refuse(in, token);
    } else if (parser_accept(in, TOKEN_INT) && parser_peek(in) == 'E') {
        in->at = start;
        parser_accept_interval(in);
        parser_expect(in, TOKEN_EQUAL);
        parse_expression(in);
        parser_expect(in, TOKEN_GOSUB);
        emit(in, (instruction){OP_JUMP, TOKEN_INT, .target = parse_line_number(in)});
    } else {
        in->at = start;
        parse_choice(in);
    }
}

/* LIST and DELETE. */
void parse_lines(parser *in, unsigned token)
{
    unsigned first = parse_optional_line_number(in);
    unsigned last = parser_accept(in, TOKEN_MINUS) ? parse_optional_line_number(in) : first;
    if (!parser_at_statement_end(in))
        parser_fail(in, BASIC_SYNTAX_ERROR);
    emit(in, (instruction){OP_LINES, token, first == NO_LINE ? 0 : first, .target = last});
}
