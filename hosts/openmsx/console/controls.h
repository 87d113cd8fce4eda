/* What the user has asked for in openMSX: muting, a recording and warnings. It outlives the
 * cartridges, and the bridge tells it what happens to them. */
#ifndef HOSTS_OPENMSX_CONSOLE_CONTROLS_H
#define HOSTS_OPENMSX_CONSOLE_CONTROLS_H

#include <tcl.h>

#include "hosts/common/recording.h"
#include "hosts/player/warnings.h"

/* Zero it, then set the members of the first group. */
typedef struct controls {
    Tcl_Interp *interp;
    void *context;
    /* Brings the bus up to the machine's time, if the cartridges are inserted. */
    void (*catch_up)(void *context);
    void (*notice)(void *context, const char *text);

    const cartridge_set *devices; /* an empty one while detached */
    uint64_t muted[MSXBUS_MAX_DEVICES];
    recording *record; /* NULL if there is none */
    bool was_attached, warnings_off;
    warning_watch watch;
    warning_log warnings; /* their places are the Z80's PC */
} controls;

/* Once each, when the module is loaded and when openMSX ends. */
void controls_start(controls *self);
void controls_finish(controls *self);

/* Detach before the bus is destroyed or its time jumps, and attach again afterwards. A recording
 * and the warnings can only follow time that runs on. */
void controls_attach(controls *self, const cartridge_set *devices);
void controls_detach(controls *self);

/* Warns about each device whose interrupt is raised. Call it when the Z80 never clears one. */
void controls_warn_of_freeze(controls *self);

/* Ends the recording, and makes its file. */
bool controls_stop_recording(controls *self, msx_error *error);
/* Drops a recording that would replace a cartridge, disk or tape that is now inserted. */
void controls_spare_media(controls *self);
/* Whether this file is in one of the machine's slots or drives. It changes Tcl's result. */
bool controls_has_inserted(const controls *self, const char *name);

#endif
