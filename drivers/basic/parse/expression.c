/* Expressions, by precedence climbing. */
#include "drivers/basic/number/notation.h"
#include "drivers/basic/parse/parser.h"

enum { NOT_PRECEDENCE = 6, COMPARISON_PRECEDENCE = 7, SIGN_PRECEDENCE = 12, MAX_DEPTH = 130 };

static void parse_tighter_than(parser *in, unsigned floor);

static unsigned precedence(unsigned token)
{
    static const uint8_t by_token[0x100] = {
        [TOKEN_IMP] = 1,
        [TOKEN_EQV] = 2,
        [TOKEN_XOR] = 3,
        [TOKEN_OR] = 4,
        [TOKEN_AND] = 5,
        [TOKEN_LESS] = COMPARISON_PRECEDENCE,
        [TOKEN_EQUAL] = COMPARISON_PRECEDENCE,
        [TOKEN_GREATER] = COMPARISON_PRECEDENCE,
        [TOKEN_PLUS] = 8,
        [TOKEN_MINUS] = 8,
        [TOKEN_MOD] = 9,
        [TOKEN_BACKSLASH] = 10,
        [TOKEN_TIMES] = 11,
        [TOKEN_DIVIDE] = 11,
        [TOKEN_POWER] = 13,
    };
    return token < sizeof by_token ? by_token[token] : 0;
}

unsigned parse_list(parser *in, unsigned least, unsigned most)
{
    unsigned count = 0;
    do
        parse_expression(in);
    while (++count < most && parser_accept(in, ','));
    if (count < least)
        parser_fail(in, BASIC_SYNTAX_ERROR);
    return count;
}

static unsigned parse_arguments(parser *in, unsigned least, unsigned most)
{
    parser_expect(in, '(');
    unsigned count = parse_list(in, least, most);
    parser_expect(in, ')');
    return count;
}

unsigned parse_subscripts(parser *in)
{
    return parser_peek(in) == '(' ? parse_arguments(in, 1, UINT8_MAX) : 0;
}

static void parse_reference(parser *in, opcode op, unsigned token)
{
    basic_name name = parse_name(in);
    unsigned count = parse_subscripts(in);
    emit(in, (instruction){op, token, count, .name = name});
}

void parse_place(parser *in, unsigned token)
{
    parse_reference(in, OP_PLACE, token);
}

static void parse_function(parser *in, unsigned token)
{
    unsigned count = 0;
    switch (token) {
    case TOKEN_ERL:
    case TOKEN_ERR:
    case TOKEN_TIME:
    case TOKEN_CSRLIN:
    case TOKEN_INKEY:
        break;
    case TOKEN_LEFT:
    case TOKEN_RIGHT:
    case TOKEN_STRING:
        count = parse_arguments(in, 2, 2);
        break;
    case TOKEN_MID:
    case TOKEN_INSTR:
        count = parse_arguments(in, 2, 3);
        break;
    case TOKEN_INPUT:
        parser_expect(in, '$');
        count = parse_arguments(in, 1, 1);
        break;
    case TOKEN_USR:
    case TOKEN_VARPTR:
    case TOKEN_POINT:
    case TOKEN_PLAY:
    case TOKEN_BASE:
    case TOKEN_SPRITE:
    case TOKEN_DSKI:
        parser_refuse(in, token);
        break;
    default:
        if (token != TOKEN_VDP && (token < TOKEN_LEFT || token > TOKEN_MKD))
            parser_fail(in, BASIC_SYNTAX_ERROR);
        count = parse_arguments(in, 1, 1);
    }
    emit(in, (instruction){OP_FUNCTION, token, .count = count});
}

/* A number that is still text, as a &B literal is. */
static void parse_text_number(parser *in)
{
    instruction made = {.op = OP_NUMBER};
    size_t used = 0;
    basic_error error =
        number_parse((const char *)in->at, (size_t)(in->end - in->at), &made.number, &used);
    if (error || !used)
        parser_fail(in, error ? error : BASIC_SYNTAX_ERROR);
    else
        in->at += used;
    emit(in, made);
}

static void parse_operand(parser *in)
{
    unsigned token = parser_peek(in);
    instruction made = {.op = OP_NUMBER};
    if (parser_at_statement_end(in)) {
        parser_fail(in, BASIC_MISSING_OPERAND);
    } else if (parser_at_name(in)) {
        parse_reference(in, OP_VARIABLE, 0);
    } else if (token == '"') {
        made.op = OP_STRING;
        parse_string(in, &made);
        emit(in, made);
    } else if (token_number(in->at, (size_t)(in->end - in->at), &made.number)) {
        parser_skip(in);
        emit(in, made);
    } else if (token == '&' || (token >= '0' && token <= '9')) {
        parse_text_number(in);
    } else if (token == '(') {
        parse_arguments(in, 1, 1);
        emit(in, (instruction){OP_UNARY, .token = '('});
    } else {
        parser_skip(in);
        if (token == TOKEN_MINUS || token == TOKEN_PLUS || token == TOKEN_NOT) {
            parse_tighter_than(in, token == TOKEN_NOT ? NOT_PRECEDENCE : SIGN_PRECEDENCE);
            emit(in, (instruction){OP_UNARY, .token = token});
        } else if (token == TOKEN_FN) {
            parse_reference(in, OP_CALL, 0);
        } else {
            parse_function(in, token);
        }
    }
}

static unsigned parse_relation(parser *in)
{
    unsigned outcomes = 0;
    for (unsigned token; precedence(token = parser_peek(in)) == COMPARISON_PRECEDENCE;) {
        unsigned outcome = token == TOKEN_LESS    ? WHEN_LESS
                           : token == TOKEN_EQUAL ? WHEN_EQUAL
                                                  : WHEN_GREATER;
        if (outcomes & outcome)
            parser_fail(in, BASIC_SYNTAX_ERROR);
        outcomes |= outcome;
        parser_skip(in);
    }
    return outcomes;
}

static void parse_tighter_than(parser *in, unsigned floor)
{
    if (in->depth == MAX_DEPTH)
        parser_fail(in, BASIC_OUT_OF_MEMORY);
    if (in->failed)
        return;
    in->depth++;
    parse_operand(in);
    for (unsigned token; precedence(token = parser_peek(in)) > floor;) {
        instruction made = {OP_BINARY, .token = token};
        if (precedence(token) == COMPARISON_PRECEDENCE)
            made = (instruction){OP_COMPARE, .count = parse_relation(in)};
        else
            parser_skip(in);
        parse_tighter_than(in, precedence(token));
        emit(in, made);
    }
    in->depth--;
}

void parse_expression(parser *in)
{
    parse_tighter_than(in, 0);
}
