#include <stdlib.h>
#include <string.h>

#include "drivers/basic/run/machine.h"

/* With 28,815 bytes free at the start, as on an MSX without a disk drive. */
enum { FIXED_MEMORY = HIGHEST_MEMORY_TOP - DEFAULT_STRING_SPACE - 28815 };

void release_text(basic_variables *variables, cell *held)
{
    if (held->home != IN_PROGRAM)
        variables->string_bytes -= held->length;
    free(held->text);
}

void variables_clear(basic_variables *variables)
{
    while (variables->latest) {
        entry *gone = variables->latest;
        variables->latest = gone->earlier;
        variables->by_name[gone->slot] = NULL;
        release_text(variables, &gone->scalar);
        free_array(variables, gone);
        free(gone);
    }
    for (size_t letter = 0; letter < 26; letter++)
        variables->default_type[letter] = TYPE_DOUBLE;
    variables->scalar_count = 0;
    variables->bytes = 0;
}

int32_t free_memory(const basic *machine)
{
    const basic_variables *variables = &machine->variables;
    size_t used = FIXED_MEMORY + machine->program.size + variables->string_space + variables->bytes;
    return (int32_t)variables->memory_top - (int32_t)used;
}

basic_error reserve_memory(basic *machine, size_t bytes)
{
    if (bytes > UINT16_MAX || (int32_t)bytes > free_memory(machine))
        return BASIC_OUT_OF_MEMORY;
    machine->variables.bytes += bytes;
    return BASIC_OK;
}

size_t stored_size(basic_type type)
{
    return type == TYPE_STRING ? 3 : (size_t)2 << type;
}

basic_type type_of(const basic *machine, basic_name name)
{
    return name.has_suffix ? name.suffix : machine->variables.default_type[name.id / NAME_SECONDS];
}

static size_t slot_of(const basic *machine, basic_name name)
{
    return (size_t)type_of(machine, name) * NAME_COUNT + name.id;
}

entry *entry_of(const basic *machine, basic_name name)
{
    return machine->variables.by_name[slot_of(machine, name)];
}

basic_error make_entry(basic *machine, basic_name name, entry **made)
{
    basic_variables *variables = &machine->variables;
    *made = entry_of(machine, name);
    if (*made)
        return BASIC_OK;
    *made = malloc(sizeof **made);
    if (!*made)
        return BASIC_OUT_OF_MEMORY;
    **made = (entry){variables->latest, slot_of(machine, name),
                     .scalar.number.type = type_of(machine, name)};
    variables->latest = variables->by_name[(*made)->slot] = *made;
    return BASIC_OK;
}

static cell *find_scalar(basic *machine, basic_name name)
{
    entry *found = entry_of(machine, name);
    bool exists = found && found->has_scalar;
    spend(machine, COST_VARIABLE + COST_EARLIER_VARIABLE *
                                       (exists ? found->rank : machine->variables.scalar_count));
    return exists ? &found->scalar : NULL;
}

basic_error make_scalar(basic *machine, basic_name name, cell **made)
{
    entry *owner;
    TRY(make_entry(machine, name, &owner));
    if (!owner->has_scalar) {
        TRY(reserve_memory(machine, 3 + stored_size(type_of(machine, name))));
        spend(machine, COST_NEW_VARIABLE);
        owner->has_scalar = true;
        owner->rank = machine->variables.scalar_count++;
    }
    *made = &owner->scalar;
    return BASIC_OK;
}

static const value *find_parameter(const basic *machine, basic_name name)
{
    const bindings *bound = &machine->variables.bound;
    for (unsigned i = 0; i < bound->values.count; i++)
        if (slot_of(machine, bound->parameters[i].name) == slot_of(machine, name))
            return &bound->values.at[i];
    return NULL;
}

basic_error do_variable(basic *machine, const instruction *code)
{
    const value *parameter = code->count ? NULL : find_parameter(machine, code->name);
    cell *found = NULL;
    value read = {.number.type = type_of(machine, code->name)};
    if (parameter) {
        spend(machine, COST_VARIABLE);
        read = *parameter;
        read.home = IN_VARIABLE;
    } else if (code->count) {
        TRY(find_element(machine, code, &found));
    } else {
        found = find_scalar(machine, code->name);
    }
    if (found) {
        read.number = found->number;
        read.home = found->home;
        read.length = found->length;
        if (found->length)
            memcpy(read.text, found->text, found->length);
    }
    return push(machine, &read);
}

basic_error do_place(basic *machine, const instruction *code)
{
    value pushed = {0};
    if (code->count) {
        TRY(find_element(machine, code, &pushed.place));
    } else {
        if (!find_scalar(machine, code->name) && code->token == TOKEN_SWAP)
            return BASIC_ILLEGAL_FUNCTION_CALL;
        TRY(make_scalar(machine, code->name, &pushed.place));
    }
    return push(machine, &pushed);
}

static basic_error assign_string(basic *machine, cell *place, const value *given)
{
    basic_variables *variables = &machine->variables;
    size_t bytes = given->home == IN_PROGRAM ? 0 : given->length;
    if (variables->string_bytes + bytes > variables->string_space)
        return BASIC_OUT_OF_STRING_SPACE;
    char *text = malloc(given->length + 1);
    if (!text)
        return BASIC_OUT_OF_MEMORY;
    memcpy(text, given->text, given->length);
    machine->changes += given->length != place->length ||
                        (place->length && memcmp(text, place->text, place->length) != 0);
    spend(machine, COST_STRING_ASSIGNMENT);
    release_text(variables, place);
    *place = (cell){given->number, bytes ? IN_VARIABLE : IN_PROGRAM, given->length, text};
    variables->string_bytes += bytes;
    return BASIC_OK;
}

basic_error assign(basic *machine, cell *place, value *given)
{
    TRY(convert(machine, given, place->number.type));
    if (is_string(given))
        return assign_string(machine, place, given);
    machine->changes += number_compare(place->number, given->number) != 0;
    place->number = given->number;
    return BASIC_OK;
}

basic_error do_assign(basic *machine, const instruction *code)
{
    (void)code;
    value *given = pop(machine);
    spend(machine, COST_ASSIGNMENT);
    return assign(machine, pop(machine)->place, given);
}

basic_error swap_statement(basic *machine, unsigned token, arguments given, value *result)
{
    (void)token, (void)result;
    cell *first = given.at[0].place, *second = given.at[1].place, kept = *first;
    if (first->number.type != second->number.type)
        return BASIC_TYPE_MISMATCH;
    *first = *second;
    *second = kept;
    machine->changes++;
    return BASIC_OK;
}

basic_error do_default_type(basic *machine, const instruction *code)
{
    spend(machine, COST_DECLARATION);
    for (unsigned letter = code->count; letter <= code->target; letter++)
        machine->variables.default_type[letter] = code->name.suffix;
    return BASIC_OK;
}
