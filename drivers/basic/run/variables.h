/* Variables, arrays and user functions, within the memory that an MSX would have for them. */
#ifndef BASIC_VARIABLES_H
#define BASIC_VARIABLES_H

#include "drivers/basic/basic.h"
#include "drivers/basic/run/value.h"

enum { DEFAULT_STRING_SPACE = 200, HIGHEST_MEMORY_TOP = 0xF380 };

typedef struct array {
    unsigned dimensions;
    size_t count, bytes;
    cell *cells;
    int bounds[];
} array;

/* All that one name and type stand for. */
typedef struct entry {
    struct entry *earlier;
    size_t slot;
    bool has_scalar;
    unsigned rank; /* how many scalars were made before this one */
    cell scalar;
    array *array;
    const instruction *function; /* its OP_DEFINE */
} entry;

/* The parameters of the user function that is running. */
typedef struct bindings {
    const instruction *parameters;
    arguments values;
    unsigned nesting;
} bindings;

typedef struct basic_variables {
    entry *by_name[NAME_COUNT * (TYPE_STRING + 1)];
    entry *latest;
    basic_type default_type[26];
    unsigned scalar_count;
    size_t bytes, string_bytes; /* in use, as an MSX counts them; `bytes` includes the frames */
    size_t string_space, memory_top;
    bindings bound;
} basic_variables;

void variables_clear(basic_variables *variables);

basic_type type_of(const basic *machine, basic_name name);
/* NULL if there is none. */
entry *entry_of(const basic *machine, basic_name name);
basic_error make_entry(basic *machine, basic_name name, entry **made);
basic_error make_scalar(basic *machine, basic_name name, cell **made);

/* Negative when the program and the string space do not fit. */
int32_t free_memory(const basic *machine);
basic_error reserve_memory(basic *machine, size_t bytes);
size_t stored_size(basic_type type);

basic_error assign(basic *machine, cell *place, value *given);
void release_text(basic_variables *variables, cell *held);

/* arrays.c. An element's subscripts are taken from the stack. */
basic_error find_element(basic *machine, const instruction *code, cell **found);
void free_array(basic_variables *variables, entry *owner);

basic_error do_variable(basic *machine, const instruction *code);
basic_error do_place(basic *machine, const instruction *code);
basic_error do_assign(basic *machine, const instruction *code);
basic_error do_default_type(basic *machine, const instruction *code);
basic_error do_dim(basic *machine, const instruction *code);
basic_error do_erase(basic *machine, const instruction *code);
basic_error swap_statement(basic *machine, unsigned token, arguments given, value *result);

#endif
