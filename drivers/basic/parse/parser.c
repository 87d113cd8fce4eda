/* Reading tokens and emitting instructions. */
#include "drivers/basic/parse/parser.h"

#include <stdlib.h>
#include <string.h>

static size_t left(const parser *in)
{
    return (size_t)(in->end - in->at);
}

unsigned parser_peek(parser *in)
{
    while (left(in) && (*in->at == ' ' || *in->at == '\t'))
        in->at++;
    if (in->failed || !left(in))
        return 0;
    return *in->at == TOKEN_FUNCTION_PREFIX && left(in) > 1 ? 0xFF00U | in->at[1] : *in->at;
}

void parser_skip(parser *in)
{
    unsigned token = parser_peek(in);
    if (in->failed || !left(in))
        return;
    number unused;
    size_t size = token_number(in->at, left(in), &unused);
    if (token == '"')
        parse_string(in, &(instruction){0});
    else
        in->at += size ? size : token > 0xFF ? 2 : 1;
}

bool parser_accept(parser *in, unsigned token)
{
    if (parser_peek(in) != token)
        return false;
    parser_skip(in);
    return true;
}

void parser_expect(parser *in, unsigned token)
{
    if (!parser_accept(in, token))
        parser_fail(in, BASIC_SYNTAX_ERROR);
}

bool parser_at_statement_end(parser *in)
{
    return parser_peek(in) == 0 || parser_peek(in) == ':';
}

bool parser_at_name(parser *in)
{
    return parser_peek(in) >= 'A' && parser_peek(in) <= 'Z';
}

bool parser_accept_interval(parser *in)
{
    if (!parser_accept(in, TOKEN_INT))
        return false;
    parser_expect(in, 'E');
    parser_expect(in, 'R');
    parser_expect(in, TOKEN_VAL);
    return true;
}

basic_name parse_name(parser *in)
{
    basic_name name = {0};
    if (!parser_at_name(in)) {
        parser_fail(in, BASIC_SYNTAX_ERROR);
        return name;
    }
    unsigned first = *in->at++ - (unsigned)'A', second = 0;
    for (unsigned next; next = parser_peek(in), parser_at_name(in) || (next >= '0' && next <= '9');
         in->at++)
        if (!second)
            second = next <= '9' ? 1 + next - '0' : 11 + next - 'A';
    name.id = (uint16_t)(first * NAME_SECONDS + second);

    for (basic_type type = TYPE_INTEGER; type <= TYPE_STRING && !name.has_suffix; type++)
        if (parser_accept(in, (unsigned char)"%!#$"[type]))
            name = (basic_name){name.id, true, type};
    return name;
}

unsigned parse_optional_line_number(parser *in)
{
    number value;
    uint16_t line;
    if (!parser_peek(in) || !token_number(in->at, left(in), &value) ||
        number_to_word(value, &line) != BASIC_OK)
        return NO_LINE;
    parser_skip(in);
    return line;
}

unsigned parse_line_number(parser *in)
{
    unsigned line = parse_optional_line_number(in);
    if (line == NO_LINE)
        parser_fail(in, BASIC_SYNTAX_ERROR);
    return line;
}

void parse_string(parser *in, instruction *into)
{
    into->text = (const char *)++in->at;
    const uint8_t *quote = memchr(in->at, '"', left(in));
    into->count = (unsigned)((quote ? quote : in->end) - in->at);
    in->at = quote ? quote + 1 : in->end;
}

void emit(parser *in, instruction made)
{
    line_code *code = in->code;
    if (in->failed || in->out_of_memory)
        return;
    if (code->count == in->capacity) {
        in->capacity = 2 * in->capacity + 16;
        instruction *grown = realloc(code->instructions, in->capacity * sizeof *grown);
        in->out_of_memory = !grown;
        if (!grown)
            return;
        code->instructions = grown;
    }
    code->instructions[code->count++] = made;
}

void emit_target(parser *in, unsigned index)
{
    if (index < in->code->count)
        in->code->instructions[index].target = in->code->count;
}

void parser_fail(parser *in, basic_error error)
{
    emit(in, (instruction){OP_FAIL, .count = error});
    in->failed = true;
}

void parser_refuse(parser *in, unsigned token)
{
    emit(in, (instruction){OP_UNSUPPORTED, .token = token});
    in->failed = true;
}
