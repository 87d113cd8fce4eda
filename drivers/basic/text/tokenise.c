/* Text to tokens. Nothing is checked here but the size of the line and of its numbers. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "drivers/basic/number/notation.h"
#include "drivers/basic/text/program.h"
#include "input/lookalike.h"
#include "input/unicode.h"

/* What a digit would be part of. */
typedef enum digit_role { IN_LITERAL, IN_NAME, IN_LINE_NUMBER } digit_role;

typedef struct scanner {
    const char *at, *end;
    typed_line *line;
    digit_role digits;
    basic_error error;
    const char *unnoted; /* past the last character that was looked at for a lookalike */
} scanner;

static size_t left(const scanner *scan)
{
    return (size_t)(scan->end - scan->at);
}

/* In upper case, and 0 past the end. */
static int peek(const scanner *scan, size_t ahead)
{
    int byte = ahead < left(scan) ? (uint8_t)scan->at[ahead] : 0;
    return byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte;
}

static bool is_letter(int byte)
{
    return byte >= 'A' && byte <= 'Z';
}

/* Web pages put no-break spaces in listings. */
static size_t blank_size(const scanner *scan)
{
    if (peek(scan, 0) == 0xC2 && peek(scan, 1) == 0xA0)
        return 2;
    return peek(scan, 0) == ' ' || peek(scan, 0) == '\t';
}

static void skip_blanks(scanner *scan)
{
    while (blank_size(scan))
        scan->at += blank_size(scan);
}

static void emit(scanner *scan, unsigned byte)
{
    if (scan->line->size < BASIC_MAX_LINE_TOKENS)
        scan->line->tokens[scan->line->size++] = (uint8_t)byte;
    else
        scan->error = BASIC_LINE_BUFFER_OVERFLOW;
}

static void emit_word(scanner *scan, basic_token token, unsigned word)
{
    emit(scan, token);
    emit(scan, word);
    emit(scan, word >> 8);
}

/* A 00h would end the line in a file. */
static void copy_byte(scanner *scan)
{
    uint8_t byte = (uint8_t)*scan->at++;
    emit(scan, byte ? byte : TOKEN_STRAY);
}

static void note_lookalike(scanner *scan)
{
    if (scan->line->lookalike || scan->at < scan->unnoted)
        return;
    scan->line->lookalike = lookalike_at(scan->at, left(scan));
    scan->unnoted = scan->at + utf8_decode(scan->at, left(scan)).size;
}

static void copy_folded(scanner *scan)
{
    int byte = peek(scan, 0);
    size_t blank = blank_size(scan);
    if (blank)
        byte = ' ';
    else
        note_lookalike(scan);
    emit(scan, byte >= ' ' && byte <= '~' ? (unsigned)byte : TOKEN_STRAY);
    scan->at += blank ? blank : 1;
}

static void copy_string(scanner *scan)
{
    do
        copy_byte(scan);
    while (left(scan) && *scan->at != '"');
    if (left(scan))
        copy_byte(scan);
}

static void copy_data(scanner *scan)
{
    while (left(scan) && *scan->at != ':') {
        if (blank_size(scan) > 1) {
            copy_folded(scan);
            continue;
        }
        note_lookalike(scan);
        if (*scan->at == '"')
            copy_string(scan);
        else
            copy_byte(scan);
    }
}

/* The name of an extension may hold keywords. */
static void copy_extension_name(scanner *scan)
{
    while (left(scan) && !strchr(":(\"'", *scan->at))
        copy_folded(scan);
}

/* Leaves the blanks after it. False, with nothing read, if it is too large. */
static bool read_line_number(scanner *scan, uint16_t *line_number)
{
    unsigned value = 0;
    const char *end = scan->at;
    for (scanner ahead = *scan; isdigit(peek(&ahead, 0)); skip_blanks(&ahead)) {
        value = value * 10 + (unsigned)(*ahead.at++ - '0');
        if (value > BASIC_MAX_LINE_NUMBER)
            return false;
        end = ahead.at;
    }
    scan->at = end;
    *line_number = (uint16_t)value;
    return true;
}

static void scan_decimal(scanner *scan)
{
    scanner ahead = *scan;
    uint16_t line_number;
    if (scan->digits == IN_LINE_NUMBER && read_line_number(&ahead, &line_number) &&
        peek(&ahead, 0) != '.') {
        scan->at = ahead.at;
        emit_word(scan, TOKEN_LINE_NUMBER, line_number);
        return;
    }
    number value;
    size_t used;
    scan->error = number_parse(scan->at, left(scan), &value, &used);
    if (scan->error)
        return;
    while (used > 1 && isblank(peek(scan, used - 1)))
        used--;
    scan->at += used ? used : 1;
    uint8_t tokens[TOKEN_MAX_SIZE];
    size_t size = token_from_number(value, tokens);
    for (size_t i = 0; i < size; i++)
        emit(scan, tokens[i]);
}

static void scan_based(scanner *scan, basic_token token, const char *digits)
{
    size_t size = 2;
    while (peek(scan, size) && strchr(digits, peek(scan, size)))
        size++;
    number value;
    size_t used;
    scan->error = number_parse(scan->at, size, &value, &used);
    scan->at += size;
    if (!scan->error)
        emit_word(scan, token, (uint16_t)value.digits);
}

static bool takes_line_numbers(unsigned token)
{
    static const uint8_t takers[] = {
        TOKEN_GOTO,   TOKEN_GOSUB,  TOKEN_THEN,  TOKEN_ELSE, TOKEN_RESTORE,
        TOKEN_RESUME, TOKEN_RETURN, TOKEN_RUN,   TOKEN_LIST, TOKEN_LLIST,
        TOKEN_DELETE, TOKEN_AUTO,   TOKEN_RENUM, TOKEN_ERL,
    };
    return token <= UINT8_MAX && memchr(takers, (int)token, sizeof takers);
}

/* Takes a keyword or an operator, or gives 0. */
static unsigned read_keyword(scanner *scan)
{
    static const char spaced_goto[] = "GO TO";
    size_t size = strlen(spaced_goto);
    unsigned token = TOKEN_GOTO;
    if (*scan->at == '?') {
        token = TOKEN_PRINT;
        size = 1;
    } else if (left(scan) < size || strncasecmp(scan->at, spaced_goto, size) != 0) {
        token = token_match(scan->at, left(scan));
        size = token ? strlen(token_spelling(token)) : 0;
    }
    scan->at += size;
    return token;
}

static void emit_keyword(scanner *scan, unsigned token)
{
    if (token == TOKEN_ELSE || token == TOKEN_APOSTROPHE)
        emit(scan, ':');
    if (token == TOKEN_APOSTROPHE)
        emit(scan, TOKEN_REM);
    if (token > UINT8_MAX)
        emit(scan, TOKEN_FUNCTION_PREFIX);
    emit(scan, token);

    /* Line numbers go on past a sign, as in ERL=10 and LIST 10-20. */
    bool is_sign = token >= TOKEN_GREATER && token <= TOKEN_POWER;
    if (!is_sign || scan->digits == IN_NAME)
        scan->digits = takes_line_numbers(token) ? IN_LINE_NUMBER : IN_LITERAL;

    if (token == TOKEN_DATA)
        copy_data(scan);
    else if (token == TOKEN_CALL)
        copy_extension_name(scan);
    else if (token == TOKEN_REM || token == TOKEN_APOSTROPHE)
        while (left(scan))
            copy_byte(scan);
}

static void scan_character(scanner *scan)
{
    int byte = peek(scan, 0);
    bool separates = byte == ',' || byte == '.' || blank_size(scan);
    if (is_letter(byte) || isdigit(byte))
        scan->digits = IN_NAME;
    else if (!separates || scan->digits == IN_NAME)
        scan->digits = IN_LITERAL;
    if (byte == '"')
        copy_string(scan);
    else if (byte == '_')
        copy_extension_name(scan);
    else
        copy_folded(scan);
}

static void scan_piece(scanner *scan)
{
    int first = peek(scan, 0);
    int second = peek(scan, 1);
    bool lone_point = scan->digits == IN_LINE_NUMBER && !isdigit(second); /* as in LIST . */
    unsigned token = read_keyword(scan);
    if (token)
        emit_keyword(scan, token);
    else if (scan->digits != IN_NAME && (isdigit(first) || (first == '.' && !lone_point)))
        scan_decimal(scan);
    else if (first == '&' && second == 'H')
        scan_based(scan, TOKEN_HEXADECIMAL, "0123456789ABCDEF");
    else if (first == '&' && second == 'O')
        scan_based(scan, TOKEN_OCTAL, "01234567");
    else
        scan_character(scan);
}

/* A UTF-8 sequence is one character, as it was on the MSX that the listing came from. */
static size_t count_characters(const char *text, size_t size)
{
    size_t count = 0;
    for (size_t at = 0; at < size; at += utf8_decode(text + at, size - at).size)
        count++;
    return count;
}

basic_error line_tokenise(const char *text, size_t size, typed_line *line)
{
    scanner scan = {text, text + size, line, IN_LITERAL, BASIC_OK, text};
    skip_blanks(&scan);
    line->numbered = isdigit(peek(&scan, 0));
    line->number = 0;
    line->size = 0;
    line->lookalike = NULL;
    if (line->numbered && !read_line_number(&scan, &line->number))
        return BASIC_SYNTAX_ERROR;
    scan.at += blank_size(&scan);

    scanner rest = scan;
    skip_blanks(&rest);
    if (!left(&rest))
        return BASIC_OK;
    if (count_characters(text, size) > BASIC_MAX_LINE_TEXT)
        return BASIC_LINE_BUFFER_OVERFLOW;
    while (left(&scan) && !scan.error)
        scan_piece(&scan);
    return scan.error;
}
