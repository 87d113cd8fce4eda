/* What would go wrong on a real cartridge: watching the devices for it, and counting it. */
#ifndef HOSTS_PLAYER_WARNINGS_H
#define HOSTS_PLAYER_WARNINGS_H

#include "msxbus/msxbus.h"

/* Set the first three members. It must not move while it watches. */
typedef struct warning_watch {
    void *context;
    uint64_t (*place)(void *context);
    /* Among several devices, the cause starts with the device's name. */
    void (*warn)(void *context, size_t device, const msx_warning *warning);

    const msxbus *bus;
    struct watched_device {
        struct warning_watch *watch;
        size_t index;
    } devices[MSXBUS_MAX_DEVICES];
} warning_watch;

/* Starts or stops watching. Either way, the accesses that were still open are judged. */
void warning_watch_set(warning_watch *watch, const msxbus *bus, bool on);

/* Passes on a warning that the host itself has about a device. */
void warning_watch_report(const warning_watch *watch, size_t device, msx_warning warning);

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
