/* What the user asks of the cartridge in openMSX: its options, muting, recording, and the console
 * command. The rest of the bridge tells this part what happens to the cartridge. */
#ifndef OPENMSX_USER_H
#define OPENMSX_USER_H

#include <tcl.h>

#include "hosts/common/cartridge.h"

typedef struct user_services {
    void *context;
    /* Brings the bus up to the machine's time. NULL while no cartridge is inserted. */
    msxbus *(*present_bus)(void *context);
    void (*notice)(void *context, const char *text);
} user_services;

/* Once, when the module is loaded. Returns a Tcl status. */
int user_start(Tcl_Interp *interp, user_services services);
void user_finish(void);

/* Adds the user's options to the request for a new cartridge. */
void user_amend_request(cartridge_request *request);

/* These come in turn. The bus is attached only while its time runs on unbroken, so it is detached
 * before it is destroyed, before a state is loaded, and while the past is replayed into it. */
void user_attach(msxbus *bus, const cartridge *inserted);
void user_detach(void);

#endif
