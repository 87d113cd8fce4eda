#include "drivers/basic/text/program_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/basic/text/tokenised_file.h"
#include "input/limits.h"
#include "input/lookalike.h"
#include "input/text.h"
#include "util/error.h"

static const char *advice(basic_error error)
{
    switch (error) {
    case BASIC_DIRECT_STATEMENT_IN_FILE:
        return "this line has no number; give it one, or join it to the line before";
    case BASIC_SYNTAX_ERROR:
        return "line numbers end at 65529; use a lower one";
    case BASIC_OVERFLOW:
        return "a number in this line is too large for its type";
    case BASIC_LINE_BUFFER_OVERFLOW:
        return "a line holds 255 characters; split this one";
    default:
        return "the program passes the 32 KiB of an MSX's BASIC; shorten it";
    }
}

static basic_error enter_line(basic_program *program, const char *text, size_t size)
{
    typed_line line;
    basic_error error = line_tokenise(text, size, &line);
    if (!line.numbered)
        return error || line.size > 0 ? BASIC_DIRECT_STATEMENT_IN_FILE : BASIC_OK;
    return error ? error : program_enter(program, &line);
}

static bool refuse_line(basic_error error, const char *text, size_t size, msx_error *cause)
{
    size_t blanks = 0;
    while (blanks + 1 < size && isblank((uint8_t)text[blanks]))
        blanks++;
    const char *lookalike =
        error == BASIC_DIRECT_STATEMENT_IN_FILE ? lookalike_at(text + blanks, size - blanks) : NULL;
    return error_set(cause, "%s: %s%s", basic_error_message(error),
                     lookalike ? "the line starts with " : "",
                     lookalike ? lookalike : advice(error));
}

static bool read_listing(text_reader *reader, basic_program *program, basic_error *error,
                         driver_fault *fault)
{
    const char *lines;
    size_t size;
    fault->line = 1;
    while (text_next_lines(reader, &lines, &size, &fault->cause)) {
        if (size == 0) {
            fault->line = 0;
            return true;
        }
        for (const char *end = lines + size; lines < end; fault->line++) {
            const char *line_end = memchr(lines, '\n', (size_t)(end - lines));
            *error = enter_line(program, lines, (size_t)(line_end - lines));
            if (*error)
                return refuse_line(*error, lines, (size_t)(line_end - lines), &fault->cause);
            lines = line_end + 1;
        }
    }
    return false;
}

bool program_read(input *source, basic_program *program, basic_error *error, driver_fault *fault)
{
    *error = BASIC_OK;
    fault->line = 0;
    if (!input_limit(source, LIMIT_LISTING_MIB, "a listing", &fault->cause))
        return false;
    size_t size;
    const uint8_t *head = input_head(source, &size);
    if (tokenised_recognise(head, size))
        return tokenised_read(source, program, error, &fault->cause);
    text_reader *reader = text_open(source);
    if (!reader)
        return error_set(&fault->cause, "out of memory");
    bool fine = read_listing(reader, program, error, fault);
    text_close(reader);
    return fine;
}

static bool write_listing(const basic_program *program, FILE *file)
{
    for (size_t i = 0; i < program->count; i++) {
        size_t size;
        char *text = line_list(&program->lines[i], &size);
        if (!text)
            return false;
        fwrite(text, 1, size, file);
        fputs("\r\n", file);
        free(text);
    }
    return fputc('\x1A', file) != EOF;
}

bool program_write(const basic_program *program, bool as_text, FILE *file)
{
    bool written = as_text ? write_listing(program, file) : tokenised_write(program, file);
    return written && fflush(file) == 0 && !ferror(file);
}
