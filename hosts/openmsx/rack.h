/* A bus and the cartridges on it. */
#ifndef HOSTS_OPENMSX_RACK_H
#define HOSTS_OPENMSX_RACK_H

#include "hosts/player/cartridge.h"
#include "hosts/player/device_flags.h"

/* Zeroed, it is empty. */
typedef struct rack {
    msxbus *bus;
    cartridge *cartridges[MSXBUS_MAX_DEVICES];
    size_t count;
} rack;

/* Inserts the devices that the flags choose, or else leaves it empty. `wiring` is NULL, or a
 * request for each place on the bus, which lacks only the device and its options. */
bool rack_fill(rack *self, uint64_t tick_rate, const device_flags *flags,
               const cartridge_request *wiring, msx_error *error);

/* Inserts fresh and silent cartridges with the options and ROMs of another rack's. */
bool rack_fill_like(rack *self, const rack *model, msx_error *error);

void rack_empty(rack *self);

const msx_plugin *rack_plugin(const rack *self, size_t index);
msx_instance *rack_instance(const rack *self, size_t index);
/* NULL if the plugin lacks it. */
const void *rack_extension(const rack *self, size_t index, const char *name);
const msx_port *rack_ports(const rack *self, size_t index, size_t *count);

#endif
