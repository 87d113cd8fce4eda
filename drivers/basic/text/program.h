/* A program in memory: its tokenised lines, in order. */
#ifndef BASIC_PROGRAM_H
#define BASIC_PROGRAM_H

#include "drivers/basic/text/tokens.h"

enum {
    BASIC_MAX_LINE_NUMBER = 65529,
    BASIC_MAX_LINE_TEXT = 255,
    BASIC_MAX_LINE_TOKENS = 1536, /* the bytes that the longest line can grow to */
    BASIC_MAX_PROGRAM_SIZE = 0x7FFE,
    BASIC_LINE_OVERHEAD = 5, /* the link, the number and the final 00h */
};

typedef struct basic_line {
    uint16_t number;
    size_t size;
    uint8_t *tokens;
    const char *lookalike; /* as typed_line has it */
} basic_line;

/* All zero is an empty one. */
typedef struct basic_program {
    basic_line *lines;
    size_t count;
    size_t size; /* the bytes that it takes in an MSX's memory */
} basic_program;

/* A line as typed. */
typedef struct typed_line {
    bool numbered;
    uint16_t number;
    size_t size;           /* 0 if there is nothing but blanks after any number */
    const char *lookalike; /* names the first outside strings and remarks, or is NULL */
    uint8_t tokens[BASIC_MAX_LINE_TOKENS];
} typed_line;

basic_error line_tokenise(const char *text, size_t size, typed_line *line);

/* As LIST shows it, with its number and no line end. The caller frees it. NULL for lack of memory.
 */
char *line_list(const basic_line *line, size_t *size);

/* Adds or replaces a line. With a size of 0 it deletes any line of that number. */
basic_error program_set_line(basic_program *program, uint16_t line_number, const uint8_t *tokens,
                             size_t size);

/* The same for a numbered line as typed. */
basic_error program_enter(basic_program *program, const typed_line *line);

/* The index of the first line whose number is at least this, or `count`. */
size_t program_find(const basic_program *program, unsigned line_number);

/* Leaves it empty. */
void program_clear(basic_program *program);

#endif
