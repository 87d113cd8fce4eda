/* What would go wrong on a real cartridge: watching the devices for it, and counting it. */
#ifndef HOSTS_PLAYER_WARNINGS_H
#define HOSTS_PLAYER_WARNINGS_H

#include "msxbus/msxbus.h"
#include "util/short_text.h"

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

/* Whether the tag is one of a remark: something forbidden that does no known harm. */
bool warning_is_remark(const msxbus *bus, size_t device, const msx_warning_tag *tag);

enum { WARNING_LOG_SIZE = 256, WARNING_LOG_PLACES = 10 };

typedef struct logged_warning {
    size_t device;
    char tag[32];
    uint32_t variant;
    bool is_remark;
    uint64_t place, count;
    uint64_t elsewhere; /* how often it came at further places, which are not listed */
    char text[400];     /* "cause; remedy [tag]", after "remark: " for one */
} logged_warning;

/* Each kind of warning at each of its first WARNING_LOG_PLACES places. All zero is an empty log. */
typedef struct warning_log {
    logged_warning entries[WARNING_LOG_SIZE];
    size_t count;
} warning_log;

/* Returns its entry if that is new, and else NULL. */
const logged_warning *warning_log_add(warning_log *log, size_t device, const msx_warning *warning,
                                      bool is_remark);

/* What follows an entry's text, such as " (3 times)". It may be empty. */
short_text warning_repeats(const logged_warning *entry);

/* Writes to ports that no device has. Set the first two members, and observe the bus with it. */
typedef struct stray_writes {
    const msxbus *bus;
    const warning_watch *watch; /* for the place */
    bool written[256];
    uint64_t count;
    bool reached_a_device;
    msx_warning first;
} stray_writes;

void stray_writes_observe(void *context, const msxbus_event *event);

/* Names the ports, and the flag that would put a device there. Returns whether a listener
 * should know: a sound cartridge belongs on one of them, or no device was written to at all. */
bool stray_writes_describe(const stray_writes *writes, short_text *cause, short_text *remedy);

extern const msx_warning_tag no_device_tag;

#endif
