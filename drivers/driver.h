/* A driver plays the CPU's part: it reads a program, and makes its accesses on a bus.
 * A host calls open, builds the bus that the set-up asks for, then calls measure, run and close. */
#ifndef DRIVERS_DRIVER_H
#define DRIVERS_DRIVER_H

#include "drivers/setup.h"
#include "input/input.h"

/* Something wrong, and where. A line of 0 stands for the whole file. */
typedef struct driver_fault {
    uint64_t line;
    msx_error cause;
} driver_fault;

enum { DRIVER_NO_KEY = -1, DRIVER_NO_MORE_KEYS = -2 };

/* A driver itself never prints. */
typedef struct driver_host {
    void *context;
    /* What the program prints. */
    void (*print)(void *context, const char *text, size_t size);
    /* The program did not get what it expected. It may go on. */
    void (*check_failed)(void *context, const driver_fault *fault);
    /* Asked many times a second. False ends measure or run early, which is not a fault. */
    bool (*proceed)(void *context);
    /* The next byte from the keyboard, with a line end as 0Dh; or one of the two above. While there
     * is no key, a program that is `waiting` lets DRIVER_KEY_WAIT_MS pass and asks again. */
    int (*next_key)(void *context, bool waiting);
    /* One line for the user that is no fault, such as that a chip was skipped. */
    void (*notice)(void *context, const char *text);
    /* What the program would get wrong on a real MSX. NULL unless the host wants to know. */
    void (*warn)(void *context, const msx_warning *warning);
    /* How often a log's loop is to be heard before it fades. 0: once, with no fade. */
    unsigned loops;
    void *warn_context;

    /* The files that go with a program, such as a song's kit. All four may be NULL. */
    const char *file_name; /* the program's own, without its folder */
    /* Opens a file in the program's folder, in any letter case. The driver closes it. If there is
     * none, it returns NULL and leaves `error` as it is. */
    input *(*open_beside)(void *context, const char *name, msx_error *error);
    input *kit; /* the one that the user has named. It stays the host's. */
    const char *kit_name;
} driver_host;

/* The one tag that a driver itself warns with. */
#define DRIVER_TIMER_IRQ "timer-irq"
extern const msx_warning_tag driver_timer_irq_tag;

enum { DRIVER_KEY_WAIT_MS = 20 };

typedef struct driver {
    bool (*recognise)(const uint8_t *head, size_t size);

    /* Fills in the set-up and returns the program, or NULL. `source` and `host` must outlive it. */
    void *(*open)(input *source, const driver_host *host, bus_setup *setup, driver_fault *fault);

    /* Finds the faults that show without running, and the length: MSX_NEVER if it cannot tell. */
    bool (*measure)(void *program, uint64_t tick_rate, msx_ticks *length, driver_fault *fault);

    /* Runs until the program ends or the bus stops. False if the input is unusable after all. */
    bool (*run)(void *program, msxbus *bus, driver_fault *fault);

    void (*close)(void *program);

    /* Its programs end on their last note rather than after it, so a host lets the sound die away.
     */
    bool rings_out;

    /* Its times are too coarse for the warnings about timing. */
    bool is_log;

    /* Its programs are music files: they belong to a collection, and their places are milliseconds.
     */
    bool is_song;

    /* Where the running program is: a line, unless `is_song`. */
    uint64_t (*place)(const void *program);

    /* Whether the present access stands in for earlier ones, and has no true time. May be NULL. */
    bool (*is_untimed)(const void *program);

    /* Whether it failed to load in a way that `run` reports as a failed check, and does nothing
     * else. May be NULL. */
    bool (*is_refused)(const void *program);
} driver;

/* The driver that recognises the input's content, or NULL. */
const driver *driver_for(const input *source, msx_error *error);

#endif
