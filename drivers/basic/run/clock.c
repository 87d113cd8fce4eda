#include "drivers/basic/run/machine.h"

enum { MILLION = 1000000, STATEMENTS_PER_ASKING = 8 };

void spend(basic *machine, unsigned microseconds)
{
    machine->clock.owed += microseconds;
}

bool settle(basic *machine)
{
    basic_clock *clock = &machine->clock;
    uint64_t rate = msxbus_tick_rate(machine->bus);
    uint64_t millionths = clock->owed % MILLION * rate + clock->remainder;
    msx_ticks ticks = clock->owed / MILLION * rate + millionths / MILLION;
    clock->owed = 0;
    clock->remainder = millionths % MILLION;
    bool running = msxbus_advance(machine->bus, ticks);
    system_check_interrupt(machine, false);
    return running && (++clock->statements % STATEMENTS_PER_ASKING ||
                       machine->host->proceed(machine->host->context));
}

static uint64_t periods_since(const basic *machine, msx_ticks start, unsigned per_second)
{
    uint64_t ticks = msxbus_now(machine->bus) - start, rate = msxbus_tick_rate(machine->bus);
    return ticks / rate * per_second + ticks % rate * per_second / rate;
}

uint64_t milliseconds_now(const basic *machine)
{
    return periods_since(machine, 0, 1000);
}

static uint64_t frames_now(const basic *machine)
{
    const basic_clock *clock = &machine->clock;
    return clock->earlier_frames +
           periods_since(machine, clock->rate_since, clock->sixty_hertz ? 60 : 50);
}

uint16_t read_time(basic *machine)
{
    machine->changes++;
    return (uint16_t)(frames_now(machine) + machine->clock.time_offset);
}

void set_time(basic *machine, uint16_t time)
{
    machine->clock.time_offset = (uint16_t)(time - frames_now(machine));
}

void set_frame_rate(basic *machine, bool sixty_hertz)
{
    basic_clock *clock = &machine->clock;
    if (sixty_hertz != clock->sixty_hertz) {
        clock->earlier_frames = frames_now(machine);
        clock->rate_since = msxbus_now(machine->bus);
        clock->sixty_hertz = sixty_hertz;
    }
}

basic_error set_interval(basic *machine, const value *frames, unsigned line)
{
    basic_interval *interval = &machine->clock.interval;
    uint16_t count;
    position found;
    TRY(to_word(machine, frames, &count));
    if (!count)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    if (line)
        TRY(find_line(machine, line, &found));
    interval->line = line;
    interval->frames = line ? count : 0;
    interval->due = frames_now(machine) + count;
    return BASIC_OK;
}

static void follow_interval(basic *machine)
{
    basic_interval *interval = &machine->clock.interval;
    uint64_t now = interval->frames ? frames_now(machine) : 0;
    if (interval->frames && now >= interval->due) {
        interval->due += ((now - interval->due) / interval->frames + 1) * interval->frames;
        interval->pending = interval->state != INTERVAL_OFF;
    }
}

basic_error do_interval(basic *machine, const instruction *code)
{
    basic_interval *interval = &machine->clock.interval;
    spend(machine, COST_DECLARATION);
    interval->state = code->token == TOKEN_ON    ? INTERVAL_ON
                      : code->token == TOKEN_OFF ? INTERVAL_OFF
                                                 : INTERVAL_STOPPED;
    interval->pending &= interval->state != INTERVAL_OFF;
    return BASIC_OK;
}

basic_error serve_interval(basic *machine)
{
    basic_interval *interval = &machine->clock.interval;
    follow_interval(machine);
    if (!interval->pending || !interval->frames || interval->state != INTERVAL_ON ||
        interval->in_handler || machine->trap.handling || machine->at.line == DIRECT_LINE)
        return BASIC_OK;
    interval->pending = false;
    machine->at = machine->statement;
    TRY(call_line(machine, interval->line, FRAME_INTERVAL));
    interval->in_handler = true;
    return BASIC_OK;
}
