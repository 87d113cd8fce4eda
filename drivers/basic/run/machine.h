/* The state of a running program, and what the parts of the runner ask of each other. */
#ifndef BASIC_MACHINE_H
#define BASIC_MACHINE_H

#include "drivers/basic/basic.h"
#include "drivers/basic/run/clock.h"
#include "drivers/basic/run/keyboard.h"
#include "drivers/basic/run/screen.h"
#include "drivers/basic/run/variables.h"

#define DIRECT_LINE SIZE_MAX

typedef struct position {
    size_t line;   /* an index into the program, or DIRECT_LINE */
    unsigned next; /* the instruction */
} position;

typedef enum frame_kind { FRAME_FOR, FRAME_GOSUB, FRAME_INTERVAL } frame_kind;

typedef struct frame {
    frame_kind kind;
    position back;
    cell *counter;
    number limit, step;
} frame;

/* More than an MSX's memory has room for. */
enum { MAX_FRAMES = 0x8000 / 7 };

typedef enum run_state { RUNNING, ENDED, FAILED } run_state;

typedef struct error_trap {
    unsigned handler; /* a line number; 0 for none */
    bool handling;
    basic_error error;
    unsigned line;
    position retry, failed_at;
} error_trap;

/* Where the search for the next DATA item starts. */
typedef struct data_cursor {
    position at;
    unsigned offset; /* into the text, if that is an OP_DATA */
} data_cursor;

struct basic {
    const driver_host *host;
    const basic_files *files; /* NULL unless there is a prompt */
    msxbus *bus;

    basic_program program;
    line_code *codes; /* one for each line, parsed when first needed */
    typed_line direct;
    line_code direct_code;

    run_state state;
    position at, statement, break_at;
    bool can_continue, tracing, frozen;
    frame frames[MAX_FRAMES];
    size_t frame_count;
    value stack[STACK_DEPTH];
    unsigned depth;
    error_trap trap;
    unsigned blamed_line; /* for the coming error, if not the running line; else NO_LINE */
    data_cursor data;
    number_series series;
    /* Counts what could get a program out of a loop: new values, accesses, a look at the clock. */
    uint64_t changes;

    basic_variables variables;
    basic_clock clock;
    basic_screen screen;
    basic_keyboard keyboard;
    uint8_t memory[0x10000], vdp[64];
};

/* Carries out an instruction. */
typedef basic_error handler(basic *machine, const instruction *code);

/* Carries out a function or a statement. A function fills in `result`. */
typedef basic_error builtin(basic *machine, unsigned token, arguments given, value *result);

/* execute.c */
void run_until_it_stops(basic *machine);
basic_error run_instruction(basic *machine, const instruction *code);
/* NULL for lack of memory. */
const line_code *code_of(basic *machine, size_t line);

/* stack.c. What is popped stays valid until the next push. */
basic_error push(basic *machine, const value *pushed);
arguments top_values(basic *machine, unsigned count);
value *pop(basic *machine);
value integer_value(int32_t whole);
basic_error make_string(basic *machine, const char *text, size_t length, value *result);
basic_error convert(basic *machine, value *given, basic_type type);
basic_error to_integer(basic *machine, const value *given, int *whole);
basic_error to_word(basic *machine, const value *given, uint16_t *word);
basic_error to_byte(basic *machine, const value *given, unsigned least, unsigned *byte);

/* endings.c */
unsigned line_number_at(const basic *machine, position where);
void raise_error(basic *machine, basic_error error);
/* Ends the run with a message of ours, which ON ERROR cannot trap. */
void give_up(basic *machine, const char *format, ...) __attribute__((format(printf, 2, 3)));
void break_off(basic *machine, position continue_at, bool announce);
basic_error resume(basic *machine, unsigned how, unsigned line);
basic_error set_error_handler(basic *machine, unsigned line);
/* Gives up, naming the keyword. */
basic_error unsupported(basic *machine, unsigned token);
builtin ending_statement;

/* flow.c */
basic_error find_line(const basic *machine, unsigned line_number, position *found);
basic_error call_line(basic *machine, unsigned line_number, frame_kind kind);
void drop_frames(basic *machine, size_t keep);
handler do_if, do_jump, do_on, do_for, do_next;

/* editing.c */
void forget_code(basic *machine);
basic_error start_program(basic *machine, unsigned line_number);
handler do_lines;
builtin program_statement, clear_statement;

/* operators.c, calls.c, items.c, ports.c, system.c and the functions */
handler do_unary, do_binary, do_compare, do_function, do_command, do_define, do_call;
handler do_read, do_ask, do_answer;
builtin numeric_function, string_function, radix_function, mid_statement;
builtin port_access, system_function, system_statement;
void system_power_on(basic *machine);
/* Warns if the interrupt line is up with no handler, or at the `end` if it is bound to rise. */
void system_check_interrupt(basic *machine, bool end);

#endif
