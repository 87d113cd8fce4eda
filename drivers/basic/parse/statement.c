/* Tells the statements apart, and parses the plain ones. */
#include "drivers/basic/parse/parser.h"

static void emit_command(parser *in, unsigned token, unsigned count)
{
    emit(in, (instruction){OP_COMMAND, token, .count = count});
}

static void parse_assignment(parser *in, unsigned token)
{
    parse_place(in, 0);
    parser_expect(in, TOKEN_EQUAL);
    parse_expression(in);
    emit(in, (instruction){OP_ASSIGN, .token = token});
}

static void parse_bare(parser *in, unsigned token)
{
    if (!parser_at_statement_end(in))
        parser_fail(in, BASIC_SYNTAX_ERROR);
    emit_command(in, token, 0);
}

static void parse_one(parser *in, unsigned token)
{
    if (token == TOKEN_TIME)
        parser_expect(in, TOKEN_EQUAL);
    emit_command(in, token, parse_list(in, 1, 1));
}

static void parse_access(parser *in, unsigned token)
{
    emit_command(in, token, parse_list(in, 2, token == TOKEN_WAIT ? 3 : 2));
}

/* Arguments of which any may be left out. */
static void parse_settings(parser *in, unsigned token)
{
    unsigned count = 0;
    for (; !parser_at_statement_end(in) && (!count || parser_accept(in, ',')); count++) {
        if (parser_peek(in) == ',')
            emit(in, (instruction){.op = OP_OMITTED});
        else
            parse_expression(in);
    }
    emit_command(in, token, count);
}

static void parse_ignored(parser *in, unsigned token)
{
    while (!parser_at_statement_end(in))
        parser_skip(in);
    emit_command(in, token, 0);
}

/* STOP ON, OFF and STOP concern a key that we do not have. */
static void parse_stop(parser *in, unsigned token)
{
    if (!parser_accept(in, TOKEN_ON) && !parser_accept(in, TOKEN_OFF) && !parser_accept(in, token))
        parse_bare(in, token);
}

/* MID$(A$,P,N)=B$ and VDP(R)=V. */
static void parse_function_assignment(parser *in, unsigned token)
{
    unsigned count = 1;
    parser_expect(in, '(');
    if (token == TOKEN_MID) {
        parse_place(in, 0);
        parser_expect(in, ',');
        count += parse_list(in, 1, 2);
    } else {
        parse_expression(in);
    }
    parser_expect(in, ')');
    parser_expect(in, TOKEN_EQUAL);
    parse_expression(in);
    emit_command(in, token, count + 1);
}

static void parse_swap(parser *in, unsigned token)
{
    parse_place(in, 0);
    parser_expect(in, ',');
    parse_place(in, token);
    emit_command(in, token, 2);
}

/* DIM and ERASE. */
static void parse_arrays(parser *in, unsigned token)
{
    do {
        instruction made = {token == TOKEN_DIM ? OP_DIM : OP_ERASE, .name = parse_name(in)};
        made.count = token == TOKEN_DIM ? parse_subscripts(in) : 0;
        emit(in, made);
    } while (parser_accept(in, ','));
}

static unsigned parse_letter(parser *in)
{
    if (parser_at_name(in))
        return *in->at++ - (unsigned)'A';
    parser_fail(in, BASIC_SYNTAX_ERROR);
    return 0;
}

static void parse_default_type(parser *in, unsigned token)
{
    basic_type type = token == TOKEN_DEFSTR ? TYPE_STRING : (basic_type)(token - TOKEN_DEFINT);
    do {
        unsigned first = parse_letter(in);
        unsigned last = parser_accept(in, TOKEN_MINUS) ? parse_letter(in) : first;
        if (last < first)
            parser_fail(in, BASIC_SYNTAX_ERROR);
        emit(in, (instruction){OP_DEFAULT_TYPE, token, first, last, .name.suffix = type});
    } while (parser_accept(in, ','));
}

static void parse_definition(parser *in, unsigned token)
{
    if (parser_peek(in) == TOKEN_USR) { /* harmless until it is called */
        parse_ignored(in, token);
        return;
    }
    parser_expect(in, TOKEN_FN);
    basic_name name = parse_name(in);
    if (in->failed)
        return;

    unsigned start = in->code->count;
    emit(in, (instruction){OP_DEFINE, .name = name});
    if (parser_accept(in, '(')) {
        do
            emit(in, (instruction){OP_PARAMETER, .name = parse_name(in)});
        while (parser_accept(in, ','));
        parser_expect(in, ')');
    }
    parser_expect(in, TOKEN_EQUAL);
    parse_expression(in);
    if (!parser_at_statement_end(in))
        parser_fail(in, BASIC_SYNTAX_ERROR);
    emit(in, (instruction){.op = OP_RESULT});
    /* A mistake in the body is passed over with it, and shows when the function is called. */
    emit_target(in, start);
}

/* LOAD"NAME",R and SAVE"NAME",A. */
static void parse_file(parser *in, unsigned token)
{
    parse_expression(in);
    bool has_letter = parser_accept(in, ',');
    if (has_letter)
        parser_expect(in, token == TOKEN_LOAD ? 'R' : 'A');
    if (has_letter && token == TOKEN_SAVE)
        emit(in, (instruction){.op = OP_OMITTED});
    emit_command(in, has_letter && token == TOKEN_LOAD ? TOKEN_RUN : token,
                 has_letter && token == TOKEN_SAVE ? 2 : 1);
}

static void parse_interval(parser *in)
{
    unsigned token = parser_peek(in);
    if (token != TOKEN_ON && token != TOKEN_OFF && token != TOKEN_STOP)
        parser_fail(in, BASIC_SYNTAX_ERROR);
    parser_skip(in);
    emit(in, (instruction){OP_INTERVAL, .token = token});
}

static statement_parser *const parsers[0x100] = {
    [TOKEN_LET] = parse_assignment,
    [TOKEN_SWAP] = parse_swap,
    [TOKEN_DIM] = parse_arrays,
    [TOKEN_ERASE] = parse_arrays,
    [TOKEN_DEF] = parse_definition,
    [TOKEN_DEFINT] = parse_default_type,
    [TOKEN_DEFSNG] = parse_default_type,
    [TOKEN_DEFDBL] = parse_default_type,
    [TOKEN_DEFSTR] = parse_default_type,
    [TOKEN_FOR] = parse_for,
    [TOKEN_NEXT] = parse_next,
    [TOKEN_ON] = parse_on,
    [TOKEN_GOTO] = parse_jump,
    [TOKEN_GOSUB] = parse_jump,
    [TOKEN_RETURN] = parse_jump,
    [TOKEN_RESTORE] = parse_jump,
    [TOKEN_RESUME] = parse_jump,
    [TOKEN_RUN] = parse_jump,
    [TOKEN_PRINT] = parse_print,
    [TOKEN_INPUT] = parse_input,
    [TOKEN_LINE] = parse_input,
    [TOKEN_READ] = parse_read,
    [TOKEN_DATA] = parse_data,
    [TOKEN_REM] = parse_remark,
    [TOKEN_OUT] = parse_access,
    [TOKEN_POKE] = parse_access,
    [TOKEN_WAIT] = parse_access,
    [TOKEN_END] = parse_bare,
    [TOKEN_STOP] = parse_stop,
    [TOKEN_CONT] = parse_bare,
    [TOKEN_NEW] = parse_bare,
    [TOKEN_CLS] = parse_bare,
    [TOKEN_BEEP] = parse_bare,
    [TOKEN_TRON] = parse_bare,
    [TOKEN_TROFF] = parse_bare,
    [TOKEN_ERROR] = parse_one,
    [TOKEN_WIDTH] = parse_one,
    [TOKEN_TIME] = parse_one,
    [TOKEN_CLEAR] = parse_settings,
    [TOKEN_LOCATE] = parse_settings,
    [TOKEN_SCREEN] = parse_settings,
    [TOKEN_COLOR] = parse_ignored,
    [TOKEN_KEY] = parse_ignored,
    [TOKEN_VPOKE] = parse_ignored,
    [TOKEN_SET] = parse_ignored,
    [TOKEN_VDP] = parse_function_assignment,
    [TOKEN_LIST] = parse_lines,
    [TOKEN_DELETE] = parse_lines,
    [TOKEN_LOAD] = parse_file,
    [TOKEN_SAVE] = parse_file,
};

void parse_statement(parser *in)
{
    unsigned token = parser_peek(in);
    if (parser_at_statement_end(in))
        return;
    if (parser_at_name(in)) {
        parse_assignment(in, TOKEN_LET);
    } else if (parser_accept_interval(in)) {
        parse_interval(in);
    } else if (parser_accept(in, TOKEN_MID)) {
        parse_function_assignment(in, token);
    } else if (token < 0x100 && parsers[token]) {
        parser_skip(in);
        parsers[token](in, token);
    } else if (token == '_' || token == TOKEN_STRIG || (token >= TOKEN_END && token < TOKEN_TO)) {
        parser_refuse(in, token == '_' ? TOKEN_CALL : token);
    } else {
        parser_fail(in, BASIC_SYNTAX_ERROR);
    }
}
