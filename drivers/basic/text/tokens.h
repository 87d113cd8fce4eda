/* A line as MSX-BASIC stores it. Names, blanks, strings, &B literals and what follows REM or DATA
 * stay text. ELSE is stored after a colon, ' as ":REM'", and INTERVAL as INT, "ER", VAL. */
#ifndef BASIC_TOKENS_H
#define BASIC_TOKENS_H

#include <stddef.h>

#include "drivers/basic/number/number.h"
#include "util/little_endian.h"

/* clang-format off */
typedef enum basic_token {
    /* Numbers, each followed by its value. */
    TOKEN_OCTAL = 0x0B, TOKEN_HEXADECIMAL, TOKEN_LINE_NUMBER = 0x0E, TOKEN_BYTE,
    TOKEN_DIGIT_0 = 0x11, TOKEN_WORD = 0x1C, TOKEN_SINGLE, TOKEN_DOUBLE = 0x1F,

    TOKEN_END = 0x81, TOKEN_FOR, TOKEN_NEXT, TOKEN_DATA, TOKEN_INPUT, TOKEN_DIM, TOKEN_READ,
    TOKEN_LET, TOKEN_GOTO, TOKEN_RUN, TOKEN_IF, TOKEN_RESTORE, TOKEN_GOSUB, TOKEN_RETURN, TOKEN_REM,
    TOKEN_STOP, TOKEN_PRINT, TOKEN_CLEAR, TOKEN_LIST, TOKEN_NEW, TOKEN_ON, TOKEN_WAIT, TOKEN_DEF,
    TOKEN_POKE, TOKEN_CONT, TOKEN_CSAVE, TOKEN_CLOAD, TOKEN_OUT, TOKEN_LPRINT, TOKEN_LLIST,
    TOKEN_CLS, TOKEN_WIDTH, TOKEN_ELSE, TOKEN_TRON, TOKEN_TROFF, TOKEN_SWAP, TOKEN_ERASE,
    TOKEN_ERROR, TOKEN_RESUME, TOKEN_DELETE, TOKEN_AUTO, TOKEN_RENUM, TOKEN_DEFSTR, TOKEN_DEFINT,
    TOKEN_DEFSNG, TOKEN_DEFDBL, TOKEN_LINE, TOKEN_OPEN, TOKEN_FIELD, TOKEN_GET, TOKEN_PUT,
    TOKEN_CLOSE, TOKEN_LOAD, TOKEN_MERGE, TOKEN_FILES, TOKEN_LSET, TOKEN_RSET, TOKEN_SAVE,
    TOKEN_LFILES, TOKEN_CIRCLE, TOKEN_COLOR, TOKEN_DRAW, TOKEN_PAINT, TOKEN_BEEP, TOKEN_PLAY,
    TOKEN_PSET, TOKEN_PRESET, TOKEN_SOUND, TOKEN_SCREEN, TOKEN_VPOKE, TOKEN_SPRITE, TOKEN_VDP,
    TOKEN_BASE, TOKEN_CALL, TOKEN_TIME, TOKEN_KEY, TOKEN_MAX, TOKEN_MOTOR, TOKEN_BLOAD, TOKEN_BSAVE,
    TOKEN_DSKO, TOKEN_SET, TOKEN_NAME, TOKEN_KILL, TOKEN_IPL, TOKEN_COPY, TOKEN_CMD, TOKEN_LOCATE,
    TOKEN_TO, TOKEN_THEN, TOKEN_TAB, TOKEN_STEP, TOKEN_USR, TOKEN_FN, TOKEN_SPC, TOKEN_NOT,
    TOKEN_ERL, TOKEN_ERR, TOKEN_STRING, TOKEN_USING, TOKEN_INSTR, TOKEN_APOSTROPHE, TOKEN_VARPTR,
    TOKEN_CSRLIN, TOKEN_ATTR, TOKEN_DSKI, TOKEN_OFF, TOKEN_INKEY, TOKEN_POINT, TOKEN_GREATER,
    TOKEN_EQUAL, TOKEN_LESS, TOKEN_PLUS, TOKEN_MINUS, TOKEN_TIMES, TOKEN_DIVIDE, TOKEN_POWER,
    TOKEN_AND, TOKEN_OR, TOKEN_XOR, TOKEN_EQV, TOKEN_IMP, TOKEN_MOD, TOKEN_BACKSLASH,

    /* Functions take two bytes. */
    TOKEN_FUNCTION_PREFIX = 0xFF,
    TOKEN_LEFT = 0xFF81, TOKEN_RIGHT, TOKEN_MID, TOKEN_SGN, TOKEN_INT, TOKEN_ABS, TOKEN_SQR,
    TOKEN_RND, TOKEN_SIN, TOKEN_LOG, TOKEN_EXP, TOKEN_COS, TOKEN_TAN, TOKEN_ATN, TOKEN_FRE,
    TOKEN_INP, TOKEN_POS, TOKEN_LEN, TOKEN_STR, TOKEN_VAL, TOKEN_ASC, TOKEN_CHR, TOKEN_PEEK,
    TOKEN_VPEEK, TOKEN_SPACE, TOKEN_OCT, TOKEN_HEX, TOKEN_LPOS, TOKEN_BIN, TOKEN_CINT, TOKEN_CSNG,
    TOKEN_CDBL, TOKEN_FIX, TOKEN_STICK, TOKEN_STRIG, TOKEN_PDL, TOKEN_PAD, TOKEN_DSKF, TOKEN_FPOS,
    TOKEN_CVI, TOKEN_CVS, TOKEN_CVD, TOKEN_EOF, TOKEN_LOC, TOKEN_LOF, TOKEN_MKI, TOKEN_MKS,
    TOKEN_MKD,
} basic_token;
/* clang-format on */

enum {
    TOKEN_MAX_SIZE = 9,
    /* What an MSX turns a line number into as it runs. program_read turns it back. */
    TOKEN_LINE_POINTER = 0x0D,
    /* Stands for a byte that means nothing outside a string or a remark: a syntax error if run. */
    TOKEN_STRAY = '~',
};

/* How a keyword or an operator is spelt, or NULL. */
const char *token_spelling(unsigned token);

/* Reads the number token at the start of `size` bytes. Returns its length, or 0 if there is no
 * whole one. A line number gives its value, which may be a float. */
size_t token_number(const uint8_t *tokens, size_t size, number *value);

/* The longest keyword or operator that the text starts with, in any letter case, or 0. */
unsigned token_match(const char *text, size_t size);

/* The bytes of a number token that starts with this one, or 0 if it is no such token. */
size_t token_number_size(uint8_t first);

/* Writes the token of a decimal literal, which is never negative. Returns its length. */
size_t token_from_number(number value, uint8_t tokens[TOKEN_MAX_SIZE]);

static inline uint16_t token_word(const uint8_t *bytes)
{
    return (uint16_t)little_endian_16(bytes);
}

static inline void token_set_word(uint8_t *bytes, size_t word)
{
    bytes[0] = (uint8_t)word;
    bytes[1] = (uint8_t)(word >> 8);
}

#endif
