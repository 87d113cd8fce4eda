/* The statements that start afresh, or that work on the program itself. */
#include <stdlib.h>
#include <string.h>

#include "drivers/basic/run/machine.h"

enum { LOWEST_MEMORY_TOP = 0x831F };

static void clear_run(basic *machine)
{
    drop_frames(machine, 0);
    variables_clear(&machine->variables);
    machine->trap = (error_trap){0};
    machine->data = (data_cursor){0};
    machine->clock.interval = (basic_interval){0};
    machine->series = (number_series){0};
    machine->can_continue = false;
}

void forget_code(basic *machine)
{
    clear_run(machine);
    for (size_t line = 0; machine->codes && line < machine->program.count; line++)
        free(machine->codes[line].instructions);
    free(machine->codes);
    machine->codes = NULL;
    machine->at = machine->statement = (position){DIRECT_LINE, 0};
    machine->state = ENDED;
}

basic_error start_program(basic *machine, unsigned line_number)
{
    clear_run(machine);
    machine->state = RUNNING;
    if (line_number != NO_LINE)
        return find_line(machine, line_number, &machine->at);
    machine->at = (position){0, 0};
    return BASIC_OK;
}

basic_error clear_statement(basic *machine, unsigned token, arguments given, value *result)
{
    (void)token, (void)result;
    basic_variables *variables = &machine->variables;
    size_t old_space = variables->string_space, old_top = variables->memory_top;
    int space = (int)old_space;
    uint16_t top = (uint16_t)old_top;
    if (is_given(given, 0))
        TRY(to_integer(machine, &given.at[0], &space));
    if (is_given(given, 1))
        TRY(to_word(machine, &given.at[1], &top));
    if (space < 0 || top < LOWEST_MEMORY_TOP || top > HIGHEST_MEMORY_TOP)
        return BASIC_ILLEGAL_FUNCTION_CALL;

    variables->string_space = (size_t)space;
    variables->memory_top = top;
    if (free_memory(machine) + (int32_t)variables->bytes < 0) {
        variables->string_space = old_space;
        variables->memory_top = old_top;
        return BASIC_OUT_OF_MEMORY;
    }
    clear_run(machine);
    return BASIC_OK;
}

static void replace_program(basic *machine, basic_program replacement)
{
    forget_code(machine);
    program_clear(&machine->program);
    machine->program = replacement;
}

/* LOAD, SAVE, and RUN with a name. */
static basic_error use_file(basic *machine, unsigned token, arguments given)
{
    const basic_files *files = machine->files;
    if (!files)
        return unsupported(machine, token == TOKEN_RUN ? TOKEN_LOAD : token);
    TRY(need_string(given.at));
    char name[MAX_STRING + 1] = {0};
    memcpy(name, given.at->text, given.at->length);
    if (!*name || strlen(name) != given.at->length)
        return BASIC_BAD_FILE_NAME;

    msx_error error;
    basic_program loaded = {0};
    if (token == TOKEN_SAVE
            ? !files->save(files->context, name, &machine->program, given.count > 1, &error)
            : !files->load(files->context, name, &loaded, &error)) {
        program_clear(&loaded);
        give_up(machine, "%s", error.text);
    } else if (token != TOKEN_SAVE) {
        replace_program(machine, loaded);
        if (token == TOKEN_RUN)
            return start_program(machine, NO_LINE);
    }
    return BASIC_OK;
}

basic_error program_statement(basic *machine, unsigned token, arguments given, value *result)
{
    (void)result;
    if (given.count)
        return use_file(machine, token, given);
    machine->tracing = token == TOKEN_TRON;
    if (token == TOKEN_NEW)
        replace_program(machine, (basic_program){0});
    return BASIC_OK;
}

static basic_error list_lines(basic *machine, size_t first, size_t end)
{
    machine->state = ENDED;
    for (size_t line = first; line < end; line++) {
        size_t size;
        char *text = line_list(&machine->program.lines[line], &size);
        if (!text)
            return BASIC_OUT_OF_MEMORY;
        screen_write(machine, text, size);
        screen_new_line(machine);
        free(text);
    }
    machine->clock.owed = 0; /* nobody wants to wait for an MSX's scrolling here */
    return BASIC_OK;
}

basic_error do_lines(basic *machine, const instruction *code)
{
    basic_program *program = &machine->program;
    size_t first = program_find(program, code->count),
           end = program_find(program, code->target + 1);
    if (code->token == TOKEN_LIST)
        return list_lines(machine, first, end);
    if (first >= end || program->lines[end - 1].number != code->target)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    forget_code(machine);
    while (end > first)
        TRY(program_set_line(program, program->lines[--end].number, NULL, 0));
    return BASIC_OK;
}
