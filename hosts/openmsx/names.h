/* Voices and banks among several devices. A name such as fm1 counts for each device that has it.
 * opn2c:fm1 counts for the devices of that kind, and 2:fm1 for the second on the bus. */
#ifndef HOSTS_OPENMSX_NAMES_H
#define HOSTS_OPENMSX_NAMES_H

#include "hosts/openmsx/rack.h"

typedef struct name_prefix {
    char text[64];
} name_prefix;

/* What singles out a device, with its colon. It is empty for an only device. */
name_prefix names_prefix(const rack *devices, size_t index);

/* The name without its prefix, or NULL if that is not this device's. */
const char *names_strip(const rack *devices, size_t index, const char *name);

/* Adds the voices in a list such as "fm1,opnb:ssg1-2" to a set for each device. */
bool names_find_voices(const rack *devices, const char *list, uint64_t *sets, msx_error *error);

#endif
