/* Collects what a program would get wrong on a real cartridge, for check and for the timeline. */
#ifndef HOSTS_PLAYER_CHECKER_H
#define HOSTS_PLAYER_CHECKER_H

#include "drivers/driver.h"
#include "hosts/cli/output/timeline.h"
#include "hosts/player/warnings.h"
#include "hosts/player/word_list.h"

/* Tells the devices' warnings apart. */
typedef struct checker_probe {
    struct checker *owner;
    size_t device;
} checker_probe;

/* The caller fills in all but the log. */
typedef struct checker {
    const word_list *allowed;
    const driver *driver;
    const void *program;
    msxbus *bus;
    timeline *chart; /* or NULL */
    warning_log log;
    checker_probe probes[MSXBUS_MAX_DEVICES];
} checker;

/* Fails if an allowed tag is neither a device's nor the drivers'. */
bool checker_knows_tags(const word_list *allowed, const msxbus *bus, msx_error *error);

void checker_start(checker *self);
/* Takes a driver's warning. The devices' come by themselves. */
void checker_warn(checker *self, const msx_warning *warning);
/* Also judges the accesses that are still open. */
void checker_stop(checker *self);

/* One message for each kind, about the file of this name. */
void checker_print(const checker *self, const char *name);

#endif
