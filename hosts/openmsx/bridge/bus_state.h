/* The states of all devices on a bus, each under its name. docs/openmsx.md has the format. */
#ifndef HOSTS_OPENMSX_BRIDGE_BUS_STATE_H
#define HOSTS_OPENMSX_BRIDGE_BUS_STATE_H

#include "msxbus/msxbus.h"

/* The most bytes that it takes, or 0 if a plugin has no states. */
size_t bus_state_size(const msxbus *bus);
size_t bus_state_save(msxbus *bus, uint8_t *bytes);

/* The bus must have the same devices, in any order. Any bytes are safe to pass, but after a refusal
 * some devices may have been loaded. */
bool bus_state_load(msxbus *bus, const uint8_t *bytes, size_t size, msx_error *error);

/* The same, for a plugin's own state. */
bool bus_state_load_one(msxbus *bus, const char *name, const uint8_t *state, size_t size,
                        msx_error *error);

#endif
