/* A bus and its cartridges: those that a program asks for, as the flags amend them. */
#ifndef HOSTS_PLAYER_CARTRIDGE_SET_H
#define HOSTS_PLAYER_CARTRIDGE_SET_H

#include "drivers/driver.h"
#include "hosts/player/cartridge.h"
#include "hosts/player/device_flags.h"

typedef struct cartridge_set_request {
    const device_catalog *catalog;
    const device_flags *flags;
    const char *program;     /* its name, for the catalog; or NULL */
    const char *stream;      /* NULL for no sound */
    bool stream_is_optional; /* among several devices, those that lack it are silent */
    void *context;
    bool (*sound)(void *context, size_t device, const int16_t *frames, size_t count);
    void (*notice)(void *context, const char *text); /* may be NULL */
    bool holds_advice;                               /* as in a cartridge_request */
} cartridge_set_request;

/* Zeroed, it is empty. It must not move once it is built. */
typedef struct cartridge_set {
    msxbus *bus;
    size_t count;
    cartridge *cartridges[MSXBUS_MAX_DEVICES];

    cartridge_set_request request;
    struct device_sink {
        const struct cartridge_set *set;
        size_t device;
    } sinks[MSXBUS_MAX_DEVICES];
} cartridge_set;

/* Applies the flags to `setup`, and inserts its devices. After a failure the set is empty. */
bool cartridge_set_build(cartridge_set *set, bus_setup *setup, const cartridge_set_request *request,
                         driver_fault *fault);

/* Inserts fresh and silent cartridges with the options and ROMs of another set's. */
bool cartridge_set_copy(cartridge_set *set, const cartridge_set *model, msx_error *error);

void cartridge_set_empty(cartridge_set *set);

/* Silences exactly these voices, a set for each device. */
void cartridge_set_mute(const cartridge_set *set, const uint64_t *voices);

#endif
