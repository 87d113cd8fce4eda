/* What the user asks of the cartridge in openMSX: muting, recording, and the console
 * command. The rest of the bridge tells this part what happens to the cartridge. */
#ifndef HOSTS_OPENMSX_CONSOLE_USER_H
#define HOSTS_OPENMSX_CONSOLE_USER_H

#include <tcl.h>

#include "hosts/openmsx/rack.h"

typedef struct user_services {
    void *context;
    /* Brings the bus up to the machine's time, if the cartridges are inserted. */
    void (*catch_up)(void *context);
    void (*notice)(void *context, const char *text);
} user_services;

/* Once, when the module is loaded. Returns a Tcl status. */
int user_start(Tcl_Interp *interp, user_services services);
void user_finish(void);

/* These come in turn. The bus is attached only while its time runs on unbroken, so it is detached
 * before it is destroyed, before a state is loaded, and while the past is replayed into it. */
void user_attach(const rack *devices);
void user_detach(void);

/* Call it when the Z80 takes the same interrupt again and again. */
void user_warn_of_freeze(void);

/* Drops a recording that would replace a cartridge, disk or tape that is now inserted. */
void user_spare_media(void);

#endif
