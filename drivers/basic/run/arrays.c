#include <stdlib.h>

#include "drivers/basic/run/machine.h"

enum { DEFAULT_BOUND = 10 };

void free_array(basic_variables *variables, entry *owner)
{
    array *gone = owner->array;
    if (!gone)
        return;
    for (size_t i = 0; i < gone->count; i++)
        release_text(variables, &gone->cells[i]);
    variables->bytes -= gone->bytes;
    free(gone->cells);
    free(gone);
    owner->array = NULL;
}

static basic_error pop_subscripts(basic *machine, unsigned count, int subscripts[UINT8_MAX])
{
    arguments given = top_values(machine, count);
    machine->depth -= count;
    spend(machine, COST_VARIABLE + count * COST_SUBSCRIPT);
    for (unsigned i = 0; i < count; i++) {
        TRY(to_integer(machine, &given.at[i], &subscripts[i]));
        if (subscripts[i] < 0)
            return BASIC_ILLEGAL_FUNCTION_CALL;
    }
    return BASIC_OK;
}

/* With `bounds` NULL, each is the default. */
static basic_error make_array(basic *machine, entry *owner, unsigned dimensions, const int *bounds)
{
    basic_type type = owner->scalar.number.type;
    size_t count = 1;
    for (unsigned i = 0; i < dimensions; i++) {
        count *= (size_t)(bounds ? bounds[i] : DEFAULT_BOUND) + 1;
        if (count > UINT16_MAX)
            return BASIC_OUT_OF_MEMORY;
    }
    size_t bytes = 6 + 2 * (size_t)dimensions + count * stored_size(type);
    TRY(reserve_memory(machine, bytes));
    spend(machine, (unsigned)bytes * COST_ARRAY_BYTE);

    array *made = malloc(sizeof *made + dimensions * sizeof *made->bounds);
    cell *cells = calloc(count, sizeof *cells);
    if (!made || !cells) {
        free(made);
        free(cells);
        return BASIC_OUT_OF_MEMORY;
    }
    *made = (array){dimensions, count, bytes, cells};
    for (unsigned i = 0; i < dimensions; i++)
        made->bounds[i] = bounds ? bounds[i] : DEFAULT_BOUND;
    for (size_t i = 0; i < count; i++)
        cells[i].number.type = type;
    owner->array = made;
    return BASIC_OK;
}

basic_error find_element(basic *machine, const instruction *code, cell **found)
{
    int subscripts[UINT8_MAX];
    entry *owner;
    unsigned count = code->count;
    TRY(pop_subscripts(machine, count, subscripts));
    TRY(make_entry(machine, code->name, &owner));
    if (!owner->array)
        TRY(make_array(machine, owner, count, NULL));

    const array *within = owner->array;
    if (within->dimensions != count)
        return BASIC_SUBSCRIPT_OUT_OF_RANGE;
    size_t index = 0;
    for (unsigned i = 0; i < count; i++) {
        if (subscripts[i] > within->bounds[i])
            return BASIC_SUBSCRIPT_OUT_OF_RANGE;
        index = index * (size_t)(within->bounds[i] + 1) + (size_t)subscripts[i];
    }
    *found = &within->cells[index];
    return BASIC_OK;
}

basic_error do_dim(basic *machine, const instruction *code)
{
    int bounds[UINT8_MAX];
    entry *owner;
    cell *scalar;
    unsigned count = code->count;
    if (!count)
        return make_scalar(machine, code->name, &scalar);
    TRY(pop_subscripts(machine, count, bounds));
    TRY(make_entry(machine, code->name, &owner));
    return owner->array ? BASIC_REDIMENSIONED_ARRAY : make_array(machine, owner, count, bounds);
}

basic_error do_erase(basic *machine, const instruction *code)
{
    entry *owner = entry_of(machine, code->name);
    if (!owner || !owner->array)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    spend(machine, COST_DECLARATION + COST_VARIABLE);
    free_array(&machine->variables, owner);
    return BASIC_OK;
}
