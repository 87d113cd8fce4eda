/* The flags of `moonsound openmsx`, which come before openMSX's own arguments. */
#ifndef HOSTS_OPENMSX_LAUNCH_FLAGS_H
#define HOSTS_OPENMSX_LAUNCH_FLAGS_H

#include "msxbus/msx_plugin.h"

#define LAUNCH_DEVICE "moonsound"

typedef struct launch_flags {
    bool install, uninstall;
    const char *sram;   /* NULL if not given */
    char *rom, *record; /* absolute paths, or NULL */
    char **rest;
    size_t rest_count;
} launch_flags;

/* Also tries the values on a cartridge. Free the flags even after a failure. */
bool launch_flags_parse(int argc, char **argv, launch_flags *flags, msx_error *error);
void launch_flags_free(launch_flags *flags);

#endif
