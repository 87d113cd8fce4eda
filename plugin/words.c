#include "plugin/words.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

words words_start(char *text, size_t size)
{
    if (size)
        *text = 0;
    return (words){text, size};
}

void say(words *out, const char *format, ...)
{
    if (!out->size)
        return;
    size_t used = strlen(out->text);
    va_list values;
    va_start(values, format);
    vsnprintf(out->text + used, out->size - used, format, values);
    va_end(values);
}

void say_period(words *out, uint64_t cycles, uint32_t master_clock)
{
    say(out, "every %u microseconds",
        (unsigned)((cycles * 1000000 + master_clock / 2) / master_clock));
}

void say_total_level(words *out, unsigned steps)
{
    say(out, "level %s%u.%02u dB", steps ? "-" : "", 75 * steps / 100, 75 * steps % 100);
}

const char *words_for_sides(unsigned sides)
{
    static const char *const names[] = {"not heard", "left", "right", "left and right"};
    return names[sides % 4];
}
