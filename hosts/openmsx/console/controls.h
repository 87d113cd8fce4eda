/* What the user asks of the cartridge in openMSX: muting, recording, and the console
 * command. The rest of the bridge tells this part what happens to the cartridge. */
#ifndef HOSTS_OPENMSX_CONSOLE_CONTROLS_H
#define HOSTS_OPENMSX_CONSOLE_CONTROLS_H

#include <tcl.h>

#include "hosts/openmsx/rack.h"
#include "hosts/openmsx/take.h"
#include "hosts/player/warnings.h"

typedef struct controls_services {
    void *context;
    /* Brings the bus up to the machine's time, if the cartridges are inserted. */
    void (*catch_up)(void *context);
    void (*notice)(void *context, const char *text);
} controls_services;

/* Once, when the module is loaded. Returns a Tcl status. */
int controls_start(Tcl_Interp *interp, controls_services services);
void controls_finish(void);

/* These come in turn. The bus is attached only while its time runs on unbroken, so it is detached
 * before it is destroyed, before a state is loaded, and while the past is replayed into it. */
void controls_attach(const rack *devices);
void controls_detach(void);

/* Call it when the Z80 takes the same interrupt again and again. */
void controls_warn_of_freeze(void);

/* Drops a recording that would replace a cartridge, disk or tape that is now inserted. */
void controls_spare_media(void);

typedef struct controls controls;

/* Tells a warning's device. */
typedef struct watch_probe {
    controls *user;
    size_t device;
} watch_probe;

struct controls {
    Tcl_Interp *interp;
    controls_services services;
    const rack *devices; /* an empty one while detached */
    uint64_t muted[MSXBUS_MAX_DEVICES];
    take *recording; /* NULL if there is none */
    bool was_attached, warnings_off;
    warning_log warnings;
    watch_probe probes[MSXBUS_MAX_DEVICES];
};

void controls_apply_muting(const controls *user);

/* Whether this file is in one of the machine's slots or drives. It changes Tcl's result. */
bool controls_has_inserted(const controls *user, const char *name);

/* Starts or stops checking the attached cartridges. Either way, what was still open is judged. */
void watch_set(controls *user, bool on);

/* Warns about each device whose interrupt is raised. */
void watch_freeze(controls *user);

/* Appends a line for each kind of warning so far. */
void watch_report(Tcl_Obj *text, const controls *user);

#endif
