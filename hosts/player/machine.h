/* A bus with the cartridges that a program asks for, as the flags amend them. */
#ifndef HOSTS_PLAYER_MACHINE_H
#define HOSTS_PLAYER_MACHINE_H

#include "drivers/driver.h"
#include "hosts/cli/flags.h"
#include "hosts/player/cartridge.h"
#include "hosts/player/mixer.h"

typedef struct machine_hooks {
    const char *stream; /* NULL for no sound */
    void *context;
    /* The sources are the devices that have the stream, as in the sound plan. */
    bool (*sound)(void *context, size_t source, const int16_t *frames, size_t count);
    void (*notice)(void *context, const char *text);
} machine_hooks;

/* Tells the devices' sound apart. */
typedef struct machine_jack {
    machine_hooks hooks;
    size_t source;
} machine_jack;

typedef struct machine {
    const char *path; /* the program's */
    const bus_setup *setup;
    machine_jack jacks[MSXBUS_MAX_DEVICES];
    msxbus *bus;
    size_t count;
    cartridge *cartridges[MSXBUS_MAX_DEVICES];
    uint64_t muted[MSXBUS_MAX_DEVICES];
} machine;

/* `built` starts zeroed, and needs machine_free even after a failure. Files in the set-up are
 * relative to the program at `path`. */
bool machine_build(machine *built, bus_setup *setup, const char *path, const arguments *given,
                   const machine_hooks *hooks, driver_fault *fault);
void machine_free(machine *built);

/* Whether the device has the tap. */
bool machine_is_heard(const machine *built, size_t device);

/* The tap's way to the listener. `rate` is 0 for the default. */
sound_plan machine_sound_plan(const machine *built, uint32_t rate);
double machine_seconds(const machine *built, msx_ticks ticks);

/* NULL if the device has none. */
const msx_voices_extension *machine_voices(const machine *built, size_t device);

/* The program's own title, or else its file's name. */
const char *machine_title(const machine *built);

#endif
