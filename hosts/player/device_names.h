/* Names among several devices. fm1 counts for each device that has it, opn2c:fm1 for the devices
 * of that kind, and 2:fm1 for the second on the bus. */
#ifndef HOSTS_PLAYER_DEVICE_NAMES_H
#define HOSTS_PLAYER_DEVICE_NAMES_H

#include "msxbus/msx_plugin.h"
#include "msxbus/msxbus.h"

/* Adds to `set` the voices in a list such as "fm1,wave7-12". A name without a number, such as "fm",
 * stands for all of its kind, and "all" for every voice. On failure the set stays as it was. */
bool voice_list_parse(const msx_voices_extension *voices, const char *text, uint64_t *set,
                      msx_error *error);

uint64_t voice_list_all(const msx_voices_extension *voices);

typedef struct device_prefix {
    char text[64];
} device_prefix;

/* Its plugin's name. */
const char *device_names_kind(const msxbus *bus, size_t index);

/* What singles out a device, with its colon. It is empty for an only device. */
device_prefix device_names_prefix(const msxbus *bus, size_t index);

/* The name without its prefix, or NULL if that is not this device's. */
const char *device_names_strip(const msxbus *bus, size_t index, const char *name);

/* Adds the voices of one item, such as "opnb:ssg1-2", to a set for each device. */
bool device_names_find_voices(const msxbus *bus, const char *item, uint64_t *sets,
                              msx_error *error);

#endif
