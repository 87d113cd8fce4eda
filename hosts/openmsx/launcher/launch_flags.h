/* The flags of `moonsound openmsx`, which come before openMSX's own arguments. */
#ifndef HOSTS_OPENMSX_LAUNCHER_LAUNCH_FLAGS_H
#define HOSTS_OPENMSX_LAUNCHER_LAUNCH_FLAGS_H

#include "hosts/player/device_flags.h"

enum { LAUNCH_MAX_SETTINGS = MSXBUS_MAX_DEVICES * (1 + SETUP_MAX_OPTIONS) };

typedef struct launch_flags {
    bool install, uninstall;
    /* The devices and their options, as values for BRIDGE_FLAG. All paths here are absolute. */
    char *settings[LAUNCH_MAX_SETTINGS];
    size_t setting_count;
    char *record; /* NULL if not given */
    char **rest;
    size_t rest_count;
} launch_flags;

/* Also tries the values on cartridges. Free the flags even after a failure. */
bool launch_flags_parse(int argc, char **argv, launch_flags *flags, msx_error *error);
void launch_flags_free(launch_flags *flags);

#endif
