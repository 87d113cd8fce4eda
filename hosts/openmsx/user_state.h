/* What user.c keeps, and the console command works on. */
#ifndef HOSTS_OPENMSX_USER_STATE_H
#define HOSTS_OPENMSX_USER_STATE_H

#include "hosts/common/warning_log.h"
#include "hosts/openmsx/names.h"
#include "hosts/openmsx/take.h"
#include "hosts/openmsx/user.h"

typedef struct user_state user_state;

/* What the user has asked of one device, or is told of it. */
typedef struct user_device {
    user_state *user;
    uint64_t muted;
    warning_log warnings;
    char label[sizeof(name_prefix) + 1]; /* for the warnings, which outlast the device */
} user_device;

struct user_state {
    Tcl_Interp *interp;
    user_services services;
    const rack *devices; /* an empty one while detached */
    user_device each[MSXBUS_MAX_DEVICES];
    take *recording; /* NULL if there is none */
    bool was_attached, warnings_off;
};

void user_apply_muting(const user_state *user);

#endif
