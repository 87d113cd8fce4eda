/* What user.c keeps, and the console command works on. */
#ifndef HOSTS_OPENMSX_CONSOLE_USER_STATE_H
#define HOSTS_OPENMSX_CONSOLE_USER_STATE_H

#include "hosts/openmsx/console/user.h"
#include "hosts/openmsx/take.h"
#include "hosts/player/warning_log.h"

typedef struct user_state user_state;

/* Tells a warning's device. */
typedef struct watch_probe {
    user_state *user;
    size_t device;
} watch_probe;

struct user_state {
    Tcl_Interp *interp;
    user_services services;
    const rack *devices; /* an empty one while detached */
    uint64_t muted[MSXBUS_MAX_DEVICES];
    take *recording; /* NULL if there is none */
    bool was_attached, warnings_off;
    warning_log warnings;
    watch_probe probes[MSXBUS_MAX_DEVICES];
};

void user_apply_muting(const user_state *user);

/* Whether this file is in one of the machine's slots or drives. It changes Tcl's result. */
bool user_has_inserted(const user_state *user, const char *name);

#endif
