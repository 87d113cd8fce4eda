/* The statements that print, read or hold text. */
#include "drivers/basic/parse/parser.h"

static void emit_print(parser *in, unsigned token)
{
    emit(in, (instruction){OP_PRINT, .token = token});
}

/* Returns whether the line is held open. */
static bool parse_using(parser *in)
{
    parse_expression(in);
    parser_expect(in, ';');
    emit_print(in, TOKEN_USING);
    bool held;
    do {
        parse_expression(in);
        emit_print(in, '#');
        held = parser_accept(in, ';') || parser_accept(in, ',');
    } while (held && !parser_at_statement_end(in));
    if (!parser_at_statement_end(in))
        parser_fail(in, BASIC_SYNTAX_ERROR);
    emit_print(in, TOKEN_END);
    return held;
}

void parse_print(parser *in, unsigned token)
{
    if (parser_peek(in) == '#')
        parser_refuse(in, TOKEN_FILES);
    emit_print(in, token);
    bool held = false;
    while (!parser_at_statement_end(in)) {
        token = parser_peek(in);
        held = true;
        if (parser_accept(in, TOKEN_USING)) {
            held = parse_using(in);
        } else if (parser_accept(in, TOKEN_TAB) || parser_accept(in, TOKEN_SPC)) {
            parse_expression(in);
            parser_expect(in, ')');
            emit_print(in, token);
        } else if (parser_accept(in, ',')) {
            emit_print(in, token);
        } else if (!parser_accept(in, ';')) {
            parse_expression(in);
            emit_print(in, 0);
            held = false;
        }
    }
    if (!held)
        emit_print(in, '\n');
}

/* INPUT and LINE INPUT. */
void parse_input(parser *in, unsigned token)
{
    if (token == TOKEN_LINE && !parser_accept(in, TOKEN_INPUT))
        parser_refuse(in, TOKEN_LINE);
    if (parser_peek(in) == '#')
        parser_refuse(in, TOKEN_FILES);
    instruction ask = {OP_ASK, token, .text = ""};
    if (parser_peek(in) == '"') {
        parse_string(in, &ask);
        parser_expect(in, ';');
    }
    unsigned start = in->code->count;
    emit(in, ask);
    for (bool last = false; !last;) {
        parse_place(in, 0);
        last = token == TOKEN_LINE || !parser_accept(in, ',');
        emit(in, (instruction){OP_ANSWER, token, last, .target = start});
    }
}

void parse_read(parser *in, unsigned token)
{
    do {
        parse_place(in, 0);
        emit(in, (instruction){OP_READ, .token = token});
    } while (parser_accept(in, ','));
}

void parse_data(parser *in, unsigned token)
{
    const uint8_t *start = in->at;
    for (bool quoted = false; in->at < in->end && (quoted || *in->at != ':'); in->at++)
        quoted ^= *in->at == '"';
    emit(in,
         (instruction){OP_DATA, token, (unsigned)(in->at - start), .text = (const char *)start});
}

void parse_remark(parser *in, unsigned token)
{
    emit(in, (instruction){OP_REMARK, token, .count = (unsigned)(in->end - in->at)});
    in->at = in->end;
}
