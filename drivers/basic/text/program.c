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

static bool insert_empty_line(basic_program *program, size_t index)
{
    basic_line *lines = realloc(program->lines, (program->count + 1) * sizeof *lines);
    if (!lines)
        return false;
    memmove(lines + index + 1, lines + index, (program->count - index) * sizeof *lines);
    lines[index] = (basic_line){0};
    program->lines = lines;
    program->count++;
    return true;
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
    size_t new_size = program->size - freed + size + BASIC_LINE_OVERHEAD;
    uint8_t *copy = new_size <= BASIC_MAX_PROGRAM_SIZE ? malloc(size) : NULL;
    if (!copy || (!exists && !insert_empty_line(program, index))) {
        free(copy);
        return BASIC_OUT_OF_MEMORY;
    }
    memcpy(copy, tokens, size);
    free(program->lines[index].tokens);
    program->lines[index] = (basic_line){line_number, size, .tokens = copy};
    program->size = new_size;
    return BASIC_OK;
}

basic_error program_enter(basic_program *program, const typed_line *line)
{
    basic_error error = program_set_line(program, line->number, line->tokens, line->size);
    if (!error && line->size > 0)
        program->lines[program_find(program, line->number)].lookalike = line->lookalike;
    return error;
}

void program_clear(basic_program *program)
{
    for (size_t i = 0; i < program->count; i++)
        free(program->lines[i].tokens);
    free(program->lines);
    *program = (basic_program){0};
}
