#include "opl4/timers.h"

const timer_wiring opl4_timer_wiring[2] = {{2736, 0x01, 0x40}, {10944, 0x02, 0x20}};

void opl4_timers_reset(opl4_timers *timers)
{
    for (unsigned i = 0; i < 2; i++)
        timers->timer[i] = (opl4_timer){.overflow = OPL4_NEVER, .flag_from = OPL4_NEVER};
}

static uint64_t period(const opl4_timer *timer, uint32_t tick_cycles)
{
    return (uint64_t)(256 - timer->preset) * tick_cycles;
}

static void pass_overflows(opl4_timer *timer, uint32_t tick_cycles, uint64_t cycle)
{
    if (cycle >= timer->overflow) {
        uint64_t length = period(timer, tick_cycles);
        timer->overflow += ((cycle - timer->overflow) / length + 1) * length;
    }
}

void opl4_timers_write(opl4_timers *timers, uint64_t cycle, unsigned number, uint8_t value)
{
    for (unsigned i = 0; i < 2; i++) {
        opl4_timer *timer = &timers->timer[i];
        uint32_t tick_cycles = opl4_timer_wiring[i].tick_cycles;
        bool flag = cycle >= timer->flag_from;
        pass_overflows(timer, tick_cycles, cycle);

        if (number != TIMER_CONTROL_REGISTER) {
            if (number == TIMER_1_REGISTER + i)
                timer->preset = value;
        } else if (value & TIMER_CLEAR_FLAGS) {
            flag = false;
        } else {
            timer->masked = value & opl4_timer_wiring[i].mask_bit;
            if (!(value & opl4_timer_wiring[i].start_bit))
                timer->overflow = OPL4_NEVER;
            else if (timer->overflow == OPL4_NEVER) /* the prescaler runs from power-on */
                timer->overflow = cycle - cycle % tick_cycles + period(timer, tick_cycles);
        }
        timer->flag_from = timer->masked ? OPL4_NEVER : flag ? 0 : timer->overflow;
    }
}
