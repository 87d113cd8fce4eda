/* Starts openMSX with the bridge, or installs a start-up script that loads it. */
#ifndef HOSTS_OPENMSX_LAUNCHER_LAUNCHER_H
#define HOSTS_OPENMSX_LAUNCHER_LAUNCHER_H

#include "hosts/player/device_flags.h"

typedef struct launch_request {
    const device_flags *devices;
    const char *record; /* or NULL */
    bool install, uninstall;
    char **rest; /* openMSX's own arguments */
    size_t rest_count;
} launch_request;

/* If it starts openMSX, that takes the place of this process. */
bool launcher_run(const launch_request *request, msx_error *error);

#endif
