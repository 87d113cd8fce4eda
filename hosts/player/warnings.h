/* The warnings of one run: the first of each kind, and how often it came. */
#ifndef HOSTS_PLAYER_WARNINGS_H
#define HOSTS_PLAYER_WARNINGS_H

#include "msxbus/msx_plugin.h"

enum { WARNING_LOG_KINDS = 64 };

typedef struct logged_warning {
    char tag[32];
    uint32_t variant;
    uint64_t place, count;
    char text[400]; /* "cause; remedy [tag]" */
    size_t device;
} logged_warning;

/* All zero is an empty one. */
typedef struct warning_log {
    logged_warning kinds[WARNING_LOG_KINDS];
    size_t count;
} warning_log;

/* Returns its entry if the warning is that device's first of its kind, and else NULL. */
const logged_warning *warning_log_add(warning_log *log, size_t device, const msx_warning *warning);

#endif
