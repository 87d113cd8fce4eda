/* The devices that the rig can test, and what differs between them. */
#ifndef TESTS_DEVICES_H
#define TESTS_DEVICES_H

#include "msxbus/msx_plugin.h"
#include "tests/opl4/traffic.h"

typedef enum { RIG_MOONSOUND, RIG_OPN2C, RIG_OPNB, RIG_OPNB_B, RIG_DEVICES } rig_device;

enum { RIG_PLUGINS = RIG_OPNB_B };

/* Chooses the device for all that follows. For loop tests: after the last device, `index` goes on
 * with more rounds of the MoonSound. The result is the number of the round. */
int rig_use(int index);
rig_device rig_device_in_use(void);

/* From the built module. */
const msx_plugin *rig_plugin(void);

/* The name of a kernel set that this CPU can run, or NULL after the last. */
const char *rig_kernels(size_t index);

/* What the device's music plays from. */
msx_rom rig_traffic_rom(size_t index);

/* The caller frees. */
traffic *rig_music(uint64_t seed);
traffic *rig_noise(uint64_t seed);

/* The first port with the status. */
uint8_t rig_status_port(void);

#endif
