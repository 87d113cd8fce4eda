/* Timers A and B. They are worked out when asked for, so they cost nothing while time passes.
 * Frames are numbered from the last reset. */
#ifndef OPN_TIMERS_H
#define OPN_TIMERS_H

#include "opn/opn.h"
#include "opn/registers.h"

enum { TIMER_A, TIMER_B, TIMERS };

typedef struct opn_timer {
    uint16_t count;
    uint8_t was_loaded, flag;
} opn_timer;

/* As they stand before `frame`. Their registers have not changed since. */
typedef struct opn_timers {
    uint64_t frame;
    opn_timer timer[TIMERS];
} opn_timers;

static inline unsigned opn_timer_limit(unsigned timer)
{
    return timer == TIMER_A ? 1024 : 256;
}

void opn_timers_advance(opn_timers *timers, const opn_registers *registers, opn_model model,
                        uint64_t frame);

/* The next frame in which a timer overflows, or OPN_NEVER. */
uint64_t opn_timers_next_overflow(const opn_timers *timers, const opn_registers *registers,
                                  opn_model model, unsigned timer);

/* The frames in which timer A reloads under CSM, counted from some frame on. */
typedef struct csm_pulses {
    unsigned first, period;
} csm_pulses;

enum { NO_PULSE = 0x10000 };

csm_pulses opn_timers_pulses(const opn_timers *timers, const opn_registers *registers,
                             opn_model model, uint64_t frame);

#endif
