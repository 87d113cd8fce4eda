#include "drivers/basic/text/program.h"

#include <stdlib.h>
#include <string.h>

size_t program_find(const basic_program *program, unsigned line_number)
{
    size_t low = 0;
    size_t high = program->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (program->lines[middle].number < line_number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void delete_line(basic_program *program, size_t index)
{
    basic_line *line = &program->lines[index];
    program->size -= line->size + BASIC_LINE_OVERHEAD;
    free(line->tokens);
    program->count--;
    memmove(line, line + 1, (program->count - index) * sizeof *line);
}

basic_error program_set_line(basic_program *program, uint16_t line_number, const uint8_t *tokens,
                             size_t size)
{
    size_t index = program_find(program, line_number);
    bool exists = index < program->count && program->lines[index].number == line_number;
    if (size == 0) {
        if (exists)
            delete_line(program, index);
        return BASIC_OK;
    }
    size_t freed = exists ? program->lines[index].size + BASIC_LINE_OVERHEAD : 0;
    if (program->size - freed + size + BASIC_LINE_OVERHEAD > BASIC_MAX_PROGRAM_SIZE)
        return BASIC_OUT_OF_MEMORY;
    uint8_t *copy = malloc(size);
    basic_line *lines = copy ? realloc(program->lines, (program->count + 1) * sizeof *lines) : NULL;
    if (!lines) {
        free(copy);
        return BASIC_OUT_OF_MEMORY;
    }
    program->lines = lines;
    memcpy(copy, tokens, size);
    if (exists)
        delete_line(program, index);
    memmove(lines + index + 1, lines + index, (program->count - index) * sizeof *lines);
    lines[index] = (basic_line){line_number, size, copy};
    program->count++;
    program->size += size + BASIC_LINE_OVERHEAD;
    return BASIC_OK;
}

void program_clear(basic_program *program)
{
    for (size_t i = 0; i < program->count; i++)
        free(program->lines[i].tokens);
    free(program->lines);
    *program = (basic_program){0};
}
