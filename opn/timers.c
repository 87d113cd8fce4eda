#include "opn/timers.h"

/* Timer B counts in one frame of sixteen, by a divider that only a reset restarts. */
enum { B_DIVIDER = 16, B_FRAME = 14 };

static uint64_t counts_before(unsigned timer, uint64_t frame)
{
    return timer == TIMER_A ? frame : (frame + B_DIVIDER - 1 - B_FRAME) / B_DIVIDER;
}

static uint64_t frame_of_count(unsigned timer, uint64_t index)
{
    return timer == TIMER_A ? index : index * B_DIVIDER + B_FRAME;
}

/* True if it overflows. */
static bool count_up(opn_timer *self, const opn_registers *registers, unsigned timer,
                     uint64_t counts)
{
    unsigned limit = opn_timer_limit(timer), preset = opn_timer_preset(registers, timer);
    unsigned room = limit - self->count;
    if (counts < room) {
        self->count = (uint16_t)(self->count + counts);
        return false;
    }
    self->count = (uint16_t)(preset + (counts - room) % (limit - preset));
    if (opn_timer_is_enabled(registers, timer))
        self->flag = 1;
    return true;
}

/* Only the first frame after a write can see the load bit change. True if it overflows. */
static bool run_first_frame(opn_timer *self, const opn_registers *registers, opn_model model,
                            unsigned timer, uint64_t frame)
{
    bool loaded = opn_timer_is_loaded(registers, timer), was_loaded = self->was_loaded;
    self->was_loaded = loaded;
    if (loaded && !was_loaded)
        self->count = (uint16_t)opn_timer_preset(registers, timer);
    return was_loaded && (loaded || timer == TIMER_A || model == OPN_YM3438) &&
           count_up(self, registers, timer,
                    counts_before(timer, frame + 1) - counts_before(timer, frame));
}

void opn_timers_advance(opn_timers *timers, const opn_registers *registers, opn_model model,
                        uint64_t frame)
{
    if (frame <= timers->frame)
        return;
    for (unsigned timer = 0; timer < TIMERS; timer++) {
        opn_timer *self = &timers->timer[timer];
        run_first_frame(self, registers, model, timer, timers->frame);
        if (self->was_loaded)
            count_up(self, registers, timer,
                     counts_before(timer, frame) - counts_before(timer, timers->frame + 1));
    }
    timers->frame = frame;
}

uint64_t opn_timers_next_overflow(const opn_timers *timers, const opn_registers *registers,
                                  opn_model model, unsigned timer)
{
    opn_timer copy = timers->timer[timer];
    if (run_first_frame(&copy, registers, model, timer, timers->frame))
        return timers->frame;
    if (!copy.was_loaded)
        return OPN_NEVER;
    unsigned room = opn_timer_limit(timer) - copy.count;
    return frame_of_count(timer, counts_before(timer, timers->frame + 1) + room - 1);
}

csm_pulses opn_timers_pulses(const opn_timers *timers, const opn_registers *registers,
                             opn_model model, uint64_t frame)
{
    if (!opn_csm_mode(registers))
        return (csm_pulses){NO_PULSE, NO_PULSE};
    opn_timers then = *timers;
    opn_timers_advance(&then, registers, model, frame);
    bool loaded = opn_timer_is_loaded(registers, TIMER_A);
    uint64_t first = loaded && !then.timer[TIMER_A].was_loaded
                         ? frame
                         : opn_timers_next_overflow(&then, registers, model, TIMER_A);
    return (csm_pulses){first == OPN_NEVER ? NO_PULSE : (unsigned)(first - frame),
                        loaded ? opn_timer_limit(TIMER_A) - opn_timer_preset(registers, TIMER_A)
                               : NO_PULSE};
}
