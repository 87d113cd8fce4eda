/* Passing warnings to the host. */
#ifndef PLUGIN_WARNING_H
#define PLUGIN_WARNING_H

#include "msxbus/msx_plugin.h"
#include "util/printf_like.h"

typedef struct warning_rule {
    unsigned tag; /* an index of plugin_warnings.tags, which the remarks' tags follow */
    const char *remedy;
} warning_rule;

/* Each plugin defines these. A warning's kind is an index of them. */
extern const warning_rule warning_rules[];

/* The copy that an instance keeps: all zero for NULL, and with a `place` that can be called. */
msx_watcher warning_watcher(const msx_watcher *given);

void warning_deliver(const msx_watcher *watcher, uint32_t kind, msx_ticks time, uint64_t place,
                     const char *cause);

/* Warns, at the place where the program is now. */
void warning_raise(const msx_watcher *watcher, uint32_t kind, msx_ticks time, const char *format,
                   ...) PRINTF_LIKE(4, 5);

/* Warns about the access that the instance is handling. */
#define WARN(self, kind, ...)                                                                      \
    warning_raise(&(self)->checker.watcher, kind, (self)->time.latest, __VA_ARGS__)

/* The same for a remark, if the watcher wants those. */
#define REMARK(self, kind, ...) ((self)->checker.remarks ? WARN(self, kind, __VA_ARGS__) : (void)0)

/* The end of a cause, for the number of cycles since the key-off. */
#define WARNING_EARLY_KEY "key-on comes %u cycles after key-off, which a real chip often misses"

/* Warns if `cycle` is before `ready`. `access` is "read" or "write". */
void warning_check_wait(const msx_watcher *watcher, uint32_t kind, msx_ticks time,
                        const char *access, uint64_t cycle, uint64_t ready);

#endif
