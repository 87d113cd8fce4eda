/* Values, as they stand in variables and on the stack. */
#ifndef BASIC_VALUE_H
#define BASIC_VALUE_H

#include "drivers/basic/code.h"

enum { MAX_STRING = 255, STACK_DEPTH = 512 };

#define TRY(call)                                                                                  \
    do {                                                                                           \
        basic_error tried = (call);                                                                \
        if (tried)                                                                                 \
            return tried;                                                                          \
    } while (0)

/* Where an MSX would keep a string. Only one in the program text takes none of the string space. */
typedef enum string_home { IN_PROGRAM, IN_VARIABLE, TEMPORARY } string_home;

/* A variable, or an element of an array. Its type is its number's. */
typedef struct cell {
    number number;
    string_home home;
    unsigned length;
    char *text;
} cell;

typedef struct value {
    number number; /* a string has only the type */
    bool omitted;
    cell *place;
    string_home home;
    unsigned length;
    char text[MAX_STRING];
} value;

static inline bool is_string(const value *given)
{
    return given->number.type == TYPE_STRING;
}

static inline basic_error need_number(const value *given)
{
    return is_string(given) ? BASIC_TYPE_MISMATCH : BASIC_OK;
}

static inline basic_error need_string(const value *given)
{
    return is_string(given) ? BASIC_OK : BASIC_TYPE_MISMATCH;
}

/* The arguments of a function or a statement. They stay on the stack until it is done. */
typedef struct arguments {
    value *at;
    unsigned count;
} arguments;

static inline bool is_given(arguments given, unsigned index)
{
    return index < given.count && !given.at[index].omitted;
}

#endif
