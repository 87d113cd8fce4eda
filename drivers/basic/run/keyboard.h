/* The keyboard: waiting for keys while time passes, and knowing when none will come. */
#ifndef BASIC_KEYBOARD_H
#define BASIC_KEYBOARD_H

#include "drivers/basic/basic.h"
#include "drivers/basic/run/value.h"

typedef struct basic_keyboard {
    /* The line that INPUT is taking apart. */
    char line[MAX_STRING];
    unsigned length, offset;
    bool keeps_old_values;

    /* A terminal only tells when a key goes down, so STICK and STRIG hold it for a moment. */
    int held_key;
    uint64_t held_until;

    /* Polls since the keys ran out. */
    bool ran_out;
    uint64_t ran_out_at, changes_seen;
    unsigned idle_polls;
} basic_keyboard;

/* Reads and echoes a line. False if the run has stopped instead. */
bool keyboard_read_line(basic *machine);

basic_error keyboard_function(basic *machine, unsigned token, arguments given, value *result);

#endif
