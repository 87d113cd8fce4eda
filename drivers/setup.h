/* What a program wants on its bus, and which of its lines said so. A line of 0 is none. */
#ifndef DRIVERS_SETUP_H
#define DRIVERS_SETUP_H

#include "msxbus/msxbus.h"

#define SETUP_DEFAULT_DEVICE "moonsound"
#define SETUP_MAX_OPTIONS 32

typedef struct setup_option {
    char *key, *value;
    uint64_t line;
} setup_option;

typedef struct setup_device {
    char *name; /* NULL for the default */
    uint64_t line;
    setup_option options[SETUP_MAX_OPTIONS];
    size_t option_count;
} setup_device;

/* Starts as SETUP_DEFAULT, and owns its strings. */
typedef struct bus_setup {
    size_t device_count;
    setup_device devices[MSXBUS_MAX_DEVICES];
    uint64_t tick_rate; /* 0 for the master clock of the first device */
} bus_setup;

#define SETUP_DEFAULT ((bus_setup){.device_count = 1})

/* The first device that is named takes the default's place, and its options. */
bool setup_add_device(bus_setup *setup, const char *name, uint64_t line, msx_error *error);

/* Replaces an earlier option with the same key. */
bool setup_set_option(setup_device *device, const char *key, const char *value, uint64_t line,
                      msx_error *error);

void setup_free(bus_setup *setup);

#endif
