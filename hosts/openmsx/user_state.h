/* What user.c keeps, and the console command works on. */
#ifndef HOSTS_OPENMSX_USER_STATE_H
#define HOSTS_OPENMSX_USER_STATE_H

#include "hosts/common/warning_log.h"
#include "hosts/openmsx/take.h"
#include "hosts/openmsx/user.h"

typedef struct user_state {
    Tcl_Interp *interp;
    user_services services;
    msxbus *bus; /* both NULL while detached */
    const cartridge *inserted;
    uint64_t muted;
    take *recording; /* NULL if there is none */
    bool was_attached, warnings_off;
    warning_log warnings;
} user_state;

/* NULL if the plugin lacks it, or while detached. */
const void *user_extension(const user_state *user, const char *name);

void user_apply_muting(const user_state *user);

#endif
