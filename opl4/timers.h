/* The two timers. Nothing counts: each knows the cycle of its next overflow. */
#ifndef OPL4_TIMERS_H
#define OPL4_TIMERS_H

#include "opl4/opl4.h"

enum { TIMER_1_REGISTER = 2, TIMER_2_REGISTER = 3, TIMER_CONTROL_REGISTER = 4 };

/* In the control register: clears both flags, and the other bits are ignored. */
enum { TIMER_CLEAR_FLAGS = 0x80 };

typedef struct timer_wiring {
    uint32_t tick_cycles;
    uint8_t start_bit, mask_bit; /* in the control register */
} timer_wiring;

extern const timer_wiring opl4_timer_wiring[2];

typedef struct opl4_timer {
    uint64_t overflow;  /* OPL4_NEVER while stopped */
    uint64_t flag_from; /* the flag is set from this cycle on */
    uint8_t preset;
    bool masked;
} opl4_timer;

typedef struct opl4_timers {
    opl4_timer timer[2];
} opl4_timers;

void opl4_timers_reset(opl4_timers *timers);
void opl4_timers_write(opl4_timers *timers, uint64_t cycle, unsigned number, uint8_t value);

static inline unsigned opl4_timers_status(const opl4_timers *timers, uint64_t cycle)
{
    return (cycle >= timers->timer[0].flag_from ? OPL4_STATUS_IRQ | OPL4_STATUS_FT1 : 0U) |
           (cycle >= timers->timer[1].flag_from ? OPL4_STATUS_IRQ | OPL4_STATUS_FT2 : 0U);
}

#endif
