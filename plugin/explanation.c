#include "plugin/explanation.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

explanation explanation_start(char *text, size_t size, double speed)
{
    if (size)
        *text = 0;
    return (explanation){text, size, speed};
}

void say(explanation *out, const char *format, ...)
{
    if (!out->size)
        return;
    size_t used = strlen(out->text);
    va_list values;
    va_start(values, format);
    vsnprintf(out->text + used, out->size - used, format, values);
    va_end(values);
}

/* Gives 0 for what is out of range, since a host may give any speed. */
static unsigned round_within_range(double value)
{
    return value > 0 && value < UINT_MAX ? (unsigned)(value + 0.5) : 0;
}

unsigned explanation_hertz(const explanation *out, float hertz)
{
    return round_within_range(hertz * out->speed);
}

void say_period(explanation *out, uint64_t cycles, uint32_t master_clock)
{
    say(out, "every %u microseconds",
        round_within_range((double)cycles * 1e6 / master_clock / out->speed));
}

void say_total_level(explanation *out, unsigned steps)
{
    say(out, "level %s%u.%02u dB", steps ? "-" : "", 75 * steps / 100, 75 * steps % 100);
}

const char *name_of_sides(unsigned sides)
{
    static const char *const names[] = {"not heard", "left", "right", "left and right"};
    return names[sides % 4];
}
