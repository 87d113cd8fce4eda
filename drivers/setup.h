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

/* An option that hosts apply themselves: the device runs from a crystal of this many Hz instead of
 * its master clock, with its pitch, its timers and its streams' rates in proportion. */
#define SETUP_CRYSTAL_OPTION "crystal"

/* Bytes that the program lays over a ROM, whether or not that is found. */
typedef struct setup_patch {
    const char *rom; /* its key */
    uint32_t address;
    const uint8_t *bytes;
    size_t size;
    /* 0 for a ROM that has its largest size, and is FFh where there is no image. Otherwise it has
     * at least this size, which covers the patch, and is 0 there. */
    uint32_t zeroed_size;
} setup_patch;

typedef struct setup_device {
    char *name; /* NULL for the default */
    uint64_t line;
    setup_option options[SETUP_MAX_OPTIONS];
    size_t option_count;
    const setup_patch *patches; /* the program's, until it is closed */
    size_t patch_count;
    bool has_gains;
    double gains[2]; /* of its left and its right side in the mix */
} setup_device;

/* Starts as SETUP_DEFAULT, and owns its names and options. */
typedef struct bus_setup {
    size_t device_count;
    setup_device devices[MSXBUS_MAX_DEVICES];
    uint64_t tick_rate; /* 0 for the master clock of the first device */

    /* For the listener. The volume and the fade apply to the mix, and leave the taps exact. */
    const char *title;                 /* in UTF-8, or NULL; the program's, until it is closed */
    int volume;                        /* the gain is 2 to the power of a 32nd of this */
    msx_ticks fade_start, fade_length; /* a length of 0 is no fade */
} bus_setup;

#define SETUP_DEFAULT ((bus_setup){.device_count = 1})

/* The first device that is named takes the default's place, and its options. */
bool setup_add_device(bus_setup *setup, const char *name, uint64_t line, msx_error *error);

/* Replaces an earlier option with the same key. */
bool setup_set_option(setup_device *device, const char *key, const char *value, uint64_t line,
                      msx_error *error);

void setup_free(bus_setup *setup);

#endif
