/* One line on standard error that shows how far long work is. Only on a terminal. */
#ifndef HOSTS_CLI_TERMINAL_PROGRESS_H
#define HOSTS_CLI_TERMINAL_PROGRESS_H

#include "msxbus/msx_plugin.h"

/* Zeroed, it shows nothing. */
typedef struct progress {
    const char *verb;
    uint64_t tick_rate;
    msx_ticks length;
    int64_t due_ms;
    bool shown;
} progress;

/* `length` may be MSX_NEVER. */
void progress_start(progress *meter, const char *verb, uint64_t tick_rate, msx_ticks length);
void progress_update(progress *meter, msx_ticks now);

/* Instead of progress_update, for work that is counted and not timed. */
void progress_count(progress *meter, unsigned done, unsigned total);

/* Call it before printing anything else. The next update brings the line back. */
void progress_erase(progress *meter);

#endif
