#include "drivers/basic/text/tokenised_file.h"

#include <stdlib.h>

#include "drivers/basic/text/pieces.h"
#include "util/error.h"

enum { FILE_MARK = 0xFF, USUAL_BASE = 0x8000, LINK_SIZE = 2, HEADER_SIZE = 4 };
enum { IMAGE_SIZE = 0x10000 };

typedef struct image {
    size_t size;
    uint16_t base; /* the address of the first byte, on the machine that saved it */
    bool starts_line[IMAGE_SIZE];
    uint8_t bytes[IMAGE_SIZE];
} image;

/* FF FE is also the mark of UTF-16, but an address in an MSX's RAM goes on with 80h or more. Text
 * that starts with a no-break space does too, but it would make an empty line with a long link. */
bool tokenised_recognise(const uint8_t *head, size_t size)
{
    if (size == 0 || head[0] != FILE_MARK)
        return false;
    bool first_line_is_empty = size > 1 + HEADER_SIZE && head[1 + HEADER_SIZE] == 0;
    return size == 1 || head[1] != 0xFE ||
           (size > 2 && head[2] >= USUAL_BASE >> 8 && !first_line_is_empty);
}

static bool damaged(msx_error *cause, size_t offset, const char *what)
{
    return error_set(cause, "byte %zu: %s; copy this tokenised program again, in binary mode",
                     offset, what);
}

static bool cut_short(const image *file, msx_error *cause)
{
    return damaged(cause, file->size,
                   file->size < IMAGE_SIZE ? "the file ends before the program does"
                                           : "the program has no end");
}

static bool fill(input *source, image *file, msx_error *cause)
{
    for (size_t count = 1; count > 0 && file->size < IMAGE_SIZE; file->size += count)
        if (!input_read(source, file->bytes + file->size, IMAGE_SIZE - file->size, &count, cause))
            return false;
    return true;
}

/* A pointer holds the address of the byte before its line. */
static bool restore_line_number(image *file, size_t at, msx_error *cause)
{
    uint16_t target = (uint16_t)(token_word(file->bytes + at + 1) + 1 - file->base);
    if (!file->starts_line[target])
        return damaged(cause, at, "a jump points at no line");
    file->bytes[at] = TOKEN_LINE_NUMBER;
    token_set_word(file->bytes + at + 1, token_word(file->bytes + target + LINK_SIZE));
    return true;
}

/* Finds the 00h that ends a line. The links are not trusted, as an MSX makes them anew. */
static bool walk_line(image *file, size_t start, bool restoring, size_t *end, msx_error *cause)
{
    piece_context context = {0};
    size_t at = start + HEADER_SIZE;
    while (at < file->size && file->bytes[at] != 0) {
        piece next = piece_next(&context, file->bytes + at, file->size - at);
        number value;
        if (next.kind == PIECE_NUMBER && next.size <= file->size - at) {
            if (next.token != TOKEN_LINE_POINTER) {
                if (!token_number(file->bytes + at, next.size, &value))
                    return damaged(cause, at, "a number is damaged");
            } else if (restoring && !restore_line_number(file, at, cause)) {
                return false;
            }
        }
        at += next.size;
    }
    *end = at;
    if (at >= file->size)
        return cut_short(file, cause);
    return at - start - HEADER_SIZE <= BASIC_MAX_LINE_TOKENS ||
           damaged(cause, start, "a line is longer than any that an MSX makes");
}

static bool find_lines(image *file, msx_error *cause)
{
    for (size_t start = 1, end = 0; start + LINK_SIZE <= file->size; start = end + 1) {
        uint16_t link = token_word(file->bytes + start);
        if (link == 0)
            return true;
        if (!walk_line(file, start, false, &end, cause))
            return false;
        if (start == 1)
            file->base = (uint16_t)(link - (end + 1));
        file->starts_line[start] = true;
    }
    return cut_short(file, cause);
}

static bool store_lines(image *file, basic_program *program, basic_error *error, msx_error *cause)
{
    for (size_t start = 1, end = 0; file->starts_line[start]; start = end + 1) {
        if (!walk_line(file, start, true, &end, cause))
            return false;
        uint16_t line_number = token_word(file->bytes + start + LINK_SIZE);
        size_t size = end - start - HEADER_SIZE;
        /* An empty line can still be jumped to. */
        const uint8_t *tokens = size ? file->bytes + start + HEADER_SIZE : (const uint8_t *)":";
        *error = program_set_line(program, line_number, tokens, size ? size : 1);
        if (*error)
            return error_set(cause, "byte %zu: %s: an MSX has no room for line %u", start,
                             basic_error_message(*error), line_number);
    }
    return true;
}

bool tokenised_read(input *source, basic_program *program, basic_error *error, msx_error *cause)
{
    image *file = calloc(1, sizeof *file);
    if (!file)
        return error_set(cause, "out of memory");
    bool fine = fill(source, file, cause) && find_lines(file, cause) &&
                store_lines(file, program, error, cause);
    free(file);
    return fine;
}

bool tokenised_write(const basic_program *program, FILE *file)
{
    size_t address = USUAL_BASE + 1;
    fputc(FILE_MARK, file);
    for (size_t i = 0; i < program->count; i++) {
        const basic_line *line = &program->lines[i];
        uint8_t header[HEADER_SIZE];
        address += line->size + BASIC_LINE_OVERHEAD;
        token_set_word(header, address);
        token_set_word(header + LINK_SIZE, line->number);
        fwrite(header, 1, sizeof header, file);
        fwrite(line->tokens, 1, line->size, file);
        fputc(0, file);
    }
    static const uint8_t last_link[LINK_SIZE] = {0};
    return fwrite(last_link, 1, LINK_SIZE, file) == LINK_SIZE;
}
