/* A bus with the cartridges that a program asks for, as the flags amend them. */
#ifndef HOSTS_CLI_MACHINE_H
#define HOSTS_CLI_MACHINE_H

#include "drivers/driver.h"
#include "hosts/cli/arguments.h"
#include "hosts/common/cartridge.h"

typedef struct machine {
    msxbus *bus;
    size_t count;
    msxbus_module *modules[MSXBUS_MAX_DEVICES];
    cartridge *cartridges[MSXBUS_MAX_DEVICES];
} machine;

/* `built` starts zeroed, and needs machine_free even after a failure. Files in the set-up are
 * relative to the program at `path`. `common` gives the stream and the callbacks. */
bool machine_build(machine *built, bus_setup *setup, const char *path, const arguments *given,
                   const cartridge_request *common, driver_fault *fault);
void machine_free(machine *built);

bool plugin_has_rom(const msx_plugin *plugin, const char *key);

#endif
