/* An input as lines of text, however it was saved: with a UTF-8 byte-order mark, with LF, CRLF or
 * CR, and with the final 1Ah and padding of MSX-DOS. */
#ifndef DRIVERS_TEXT_H
#define DRIVERS_TEXT_H

#include "drivers/input.h"

#define TEXT_MAX_LINE_MIB 16

typedef struct text_reader text_reader;

/* Whether a file that starts with these bytes is text. */
bool text_recognise(const uint8_t *head, size_t size);

/* `source` must be at its start, and outlive the reader. NULL for lack of memory. */
text_reader *text_open(input *source);
void text_close(text_reader *reader);

/* Only if the input can rewind. */
void text_rewind(text_reader *reader);

/* The next run of whole lines, valid until the next call. Each ends with '\n' and holds no NUL.
 * A size of 0 is the end. An error is about the line after those handed over so far. */
bool text_next_lines(text_reader *reader, const char **lines, size_t *size, msx_error *error);

#endif
