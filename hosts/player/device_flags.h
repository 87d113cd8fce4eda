/* The flags that choose the devices and their options, the same in every command:
 *
 *   --device NAME        adds a device. If there is any, they are the only ones on the bus.
 *   --option KEY=VALUE   goes to the last --device before it; with none, to all that take it.
 *   --rom, --sram, --kernels VALUE   go to all that take the option of that name.
 *
 * An option for one device wins over an option for all, and otherwise the later wins. */
#ifndef HOSTS_PLAYER_DEVICE_FLAGS_H
#define HOSTS_PLAYER_DEVICE_FLAGS_H

#include "drivers/setup.h"
#include "hosts/player/device_catalog.h"

enum { DEVICE_FLAGS_MAX_OPTIONS = 64, DEVICE_FLAGS_KEY_SIZE = 64 };

typedef struct device_flag_option {
    char key[DEVICE_FLAGS_KEY_SIZE];
    const char *value;
    size_t device; /* counted from 1; 0 for all that take it */
} device_flag_option;

/* Starts zeroed, and points to the values that it is given. */
typedef struct device_flags {
    const char *names[MSXBUS_MAX_DEVICES];
    size_t device_count;
    device_flag_option options[DEVICE_FLAGS_MAX_OPTIONS];
    size_t option_count;
} device_flags;

/* Takes one of the five, named without its dashes, in the order of the command line. */
bool device_flags_take(device_flags *flags, const char *flag, const char *value, msx_error *error);

/* Amends a program's set-up, or SETUP_DEFAULT. Each --device keeps the options of the program's
 * next device of that name, and the program's ticks keep their length. Options from the flags have
 * line 0. Fails for an unknown --device, and for an option that no device takes. */
bool device_flags_apply(const device_flags *flags, const device_catalog *catalog, bus_setup *setup,
                        msx_error *error);

/* The name of the first device of the program's that device_flags_apply would leave out, or NULL.
 */
const char *device_flags_left_out(const device_flags *flags, const bus_setup *setup);

/* Puts the flag before an error about this option's value, if a flag gave it. */
void device_flags_blame(const device_flags *flags, const char *key, msx_error *error);

/* The flag that sets an option: "--sram 512" or "--option base=20". */
short_text device_flag_for(const msx_option *option);

const char *device_name(const setup_device *device);

#endif
