/* An input as lines of text, however it was saved: with a byte-order mark, in UTF-16, with LF, CRLF
 * or CR, and with the final 1Ah and padding of MSX-DOS. UTF-16 becomes UTF-8; other bytes stay. */
#ifndef INPUT_TEXT_H
#define INPUT_TEXT_H

#include "input/input.h"

enum { TEXT_PREVIEW_SIZE = 12 << 10 };

typedef struct text_reader text_reader;

/* Whether a file that starts with these bytes is text. */
bool text_recognise(const uint8_t *head, size_t size);

/* Whether this byte may follow an end mark. */
bool text_is_padding(char byte);

/* The start of a file without its byte-order mark, and in `room` as UTF-8 if it was UTF-16. */
const uint8_t *text_preview(const uint8_t *head, size_t *size, char room[TEXT_PREVIEW_SIZE]);

/* `source` must be at its start, and outlive the reader. NULL for lack of memory. */
text_reader *text_open(input *source);
void text_close(text_reader *reader);

/* Only if the input can rewind. */
void text_rewind(text_reader *reader);

/* The next run of whole lines, valid until the next call. Each ends with '\n' and holds no NUL.
 * A size of 0 is the end. An error is about the line after those handed over so far. */
bool text_next_lines(text_reader *reader, const char **lines, size_t *size, msx_error *error);

#endif
