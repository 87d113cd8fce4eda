#include "plugin/warning.h"

#include <stdarg.h>
#include <stdio.h>

#include "plugin/extensions.h"

static uint64_t no_place(void *context)
{
    (void)context;
    return 0;
}

msx_watcher warning_watcher(const msx_watcher *given)
{
    if (!given)
        return (msx_watcher){0};
    return (msx_watcher){given->context, given->place ? given->place : no_place, given->warn};
}

void warning_deliver(const msx_watcher *watcher, uint32_t kind, msx_ticks time, uint64_t place,
                     const char *cause)
{
    const warning_rule *rule = &warning_rules[kind];
    watcher->warn(watcher->context, &(msx_warning){&plugin_warnings.tags[rule->tag], kind, time,
                                                   place, cause, rule->remedy});
}

void warning_raise(const msx_watcher *watcher, uint32_t kind, msx_ticks time, const char *format,
                   ...)
{
    char cause[200];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    warning_deliver(watcher, kind, time, watcher->place(watcher->context), cause);
}

void warning_check_wait(const msx_watcher *watcher, uint32_t kind, msx_ticks time,
                        const char *access, uint64_t cycle, uint64_t ready)
{
    unsigned early = (unsigned)(ready - cycle);
    if (cycle < ready)
        warning_raise(watcher, kind, time, "this %s comes %u cycle%s early, while the chip is busy",
                      access, early, early == 1 ? "" : "s");
}
