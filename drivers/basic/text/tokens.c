#include "drivers/basic/text/tokens.h"

#include <string.h>
#include <strings.h>

/* clang-format off */
static const char *const keywords[TOKEN_BACKSLASH - TOKEN_END + 1] = {
    "END", "FOR", "NEXT", "DATA", "INPUT", "DIM", "READ", "LET", "GOTO", "RUN", "IF", "RESTORE",
    "GOSUB", "RETURN", "REM", "STOP", "PRINT", "CLEAR", "LIST", "NEW", "ON", "WAIT", "DEF", "POKE",
    "CONT", "CSAVE", "CLOAD", "OUT", "LPRINT", "LLIST", "CLS", "WIDTH", "ELSE", "TRON", "TROFF",
    "SWAP", "ERASE", "ERROR", "RESUME", "DELETE", "AUTO", "RENUM", "DEFSTR", "DEFINT", "DEFSNG",
    "DEFDBL", "LINE", "OPEN", "FIELD", "GET", "PUT", "CLOSE", "LOAD", "MERGE", "FILES", "LSET",
    "RSET", "SAVE", "LFILES", "CIRCLE", "COLOR", "DRAW", "PAINT", "BEEP", "PLAY", "PSET", "PRESET",
    "SOUND", "SCREEN", "VPOKE", "SPRITE", "VDP", "BASE", "CALL", "TIME", "KEY", "MAX", "MOTOR",
    "BLOAD", "BSAVE", "DSKO$", "SET", "NAME", "KILL", "IPL", "COPY", "CMD", "LOCATE", "TO", "THEN",
    "TAB(", "STEP", "USR", "FN", "SPC(", "NOT", "ERL", "ERR", "STRING$", "USING", "INSTR", "'",
    "VARPTR", "CSRLIN", "ATTR$", "DSKI$", "OFF", "INKEY$", "POINT", ">", "=", "<", "+", "-", "*",
    "/", "^", "AND", "OR", "XOR", "EQV", "IMP", "MOD", "\\",
};

static const char *const functions[TOKEN_MKD - TOKEN_LEFT + 1] = {
    "LEFT$", "RIGHT$", "MID$", "SGN", "INT", "ABS", "SQR", "RND", "SIN", "LOG", "EXP", "COS", "TAN",
    "ATN", "FRE", "INP", "POS", "LEN", "STR$", "VAL", "ASC", "CHR$", "PEEK", "VPEEK", "SPACE$",
    "OCT$", "HEX$", "LPOS", "BIN$", "CINT", "CSNG", "CDBL", "FIX", "STICK", "STRIG", "PDL", "PAD",
    "DSKF", "FPOS", "CVI", "CVS", "CVD", "EOF", "LOC", "LOF", "MKI$", "MKS$", "MKD$",
};
/* clang-format on */

enum { EXPONENT_BIAS = 0x40, SIGN_BIT = 0x80, DOUBLE_PAIRS = 7 };
#define FIRST_DIGIT INT64_C(10000000000000)

const char *token_spelling(unsigned token)
{
    if (token >= TOKEN_END && token <= TOKEN_BACKSLASH)
        return keywords[token - TOKEN_END];
    if (token >= TOKEN_LEFT && token <= TOKEN_MKD)
        return functions[token - TOKEN_LEFT];
    return NULL;
}

unsigned token_match(const char *text, size_t size)
{
    unsigned best = 0;
    size_t longest = 0;
    for (unsigned token = TOKEN_END; token <= TOKEN_MKD;
         token = token == TOKEN_BACKSLASH ? TOKEN_LEFT : token + 1) {
        const char *spelling = token_spelling(token);
        size_t length = strlen(spelling);
        if (length > longest && length <= size && strncasecmp(text, spelling, length) == 0) {
            best = token;
            longest = length;
        }
    }
    return best;
}

size_t token_number_size(uint8_t first)
{
    switch (first) {
    case TOKEN_OCTAL:
    case TOKEN_HEXADECIMAL:
    case TOKEN_LINE_POINTER:
    case TOKEN_LINE_NUMBER:
    case TOKEN_WORD:
        return 3;
    case TOKEN_BYTE:
        return 2;
    case TOKEN_SINGLE:
        return 5;
    case TOKEN_DOUBLE:
        return TOKEN_MAX_SIZE;
    default:
        return first >= TOKEN_DIGIT_0 && first <= TOKEN_DIGIT_0 + 9;
    }
}

static bool read_float(const uint8_t *tokens, size_t size, number *value)
{
    *value = (number){.type = tokens[0] == TOKEN_SINGLE ? TYPE_SINGLE : TYPE_DOUBLE};
    int exponent = tokens[1] & ~SIGN_BIT;
    if (exponent == 0)
        return true;
    int64_t digits = 0;
    for (size_t i = 2; i < TOKEN_MAX_SIZE; i++) {
        int pair = i < size ? tokens[i] : 0;
        if (pair >> 4 > 9 || (pair & 15) > 9)
            return false;
        digits = (digits * 10 + (pair >> 4)) * 10 + (pair & 15);
    }
    value->exponent = exponent - EXPONENT_BIAS;
    value->digits = tokens[1] & SIGN_BIT ? -digits : digits;
    return digits >= FIRST_DIGIT;
}

size_t token_number(const uint8_t *tokens, size_t size, number *value)
{
    size_t length = size > 0 ? token_number_size(tokens[0]) : 0;
    if (length == 0 || length > size || tokens[0] == TOKEN_LINE_POINTER)
        return 0;
    if (length > 3)
        return read_float(tokens, length, value) ? length : 0;
    int32_t whole = tokens[0] - TOKEN_DIGIT_0;
    if (length > 1)
        whole = length == 2 ? tokens[1] : token_word(tokens + 1);
    if (whole > INT16_MAX && tokens[0] != TOKEN_LINE_NUMBER)
        whole -= UINT16_MAX + 1;
    *value = number_whole(whole);
    return length;
}

static void write_float(number value, uint8_t tokens[TOKEN_MAX_SIZE])
{
    tokens[0] = value.type == TYPE_SINGLE ? TOKEN_SINGLE : TOKEN_DOUBLE;
    tokens[1] = value.digits ? (uint8_t)(value.exponent + EXPONENT_BIAS) : 0;
    for (size_t pair = DOUBLE_PAIRS; pair > 0; pair--, value.digits /= 100)
        tokens[1 + pair] = (uint8_t)(value.digits / 10 % 10 * 16 + value.digits % 10);
}

size_t token_from_number(number value, uint8_t tokens[TOKEN_MAX_SIZE])
{
    if (value.type != TYPE_INTEGER) {
        write_float(value, tokens);
    } else if (value.digits <= 9) {
        tokens[0] = (uint8_t)(TOKEN_DIGIT_0 + value.digits);
    } else {
        tokens[0] = value.digits <= UINT8_MAX ? TOKEN_BYTE : TOKEN_WORD;
        token_set_word(tokens + 1, (size_t)value.digits);
    }
    return token_number_size(tokens[0]);
}
