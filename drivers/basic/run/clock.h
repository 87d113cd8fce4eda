/* Emulated time: what statements take, TIME and ON INTERVAL. */
#ifndef BASIC_CLOCK_H
#define BASIC_CLOCK_H

#include "drivers/basic/basic.h"
#include "drivers/basic/run/costs.h"
#include "drivers/basic/run/value.h"

typedef enum interval_state { INTERVAL_OFF, INTERVAL_ON, INTERVAL_STOPPED } interval_state;

typedef struct basic_interval {
    unsigned line, frames; /* no frames: none is set */
    uint64_t due;
    interval_state state;
    bool pending, in_handler;
} basic_interval;

typedef struct basic_clock {
    uint64_t owed;      /* microseconds that the bus has yet to see */
    uint64_t remainder; /* millionths of a tick */
    unsigned statements;
    /* Video frames, counted up to the last change of their rate. */
    uint64_t earlier_frames;
    msx_ticks rate_since;
    bool sixty_hertz;
    uint16_t time_offset;
    basic_interval interval;
} basic_clock;

void spend(basic *machine, unsigned microseconds);

/* Brings the bus up to date. False if the bus or the host wants the run to stop. */
bool settle(basic *machine);

uint64_t milliseconds_now(const basic *machine);
uint16_t read_time(basic *machine);
void set_time(basic *machine, uint16_t time);
void set_frame_rate(basic *machine, bool sixty_hertz);

basic_error set_interval(basic *machine, const value *frames, unsigned line);
basic_error do_interval(basic *machine, const instruction *code);
/* Between statements: calls the handler if it is due. */
basic_error serve_interval(basic *machine);

#endif
