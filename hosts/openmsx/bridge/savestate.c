#include "hosts/openmsx/bridge/savestate.h"

#include <stdlib.h>
#include <string.h>

#include "hosts/openmsx/bridge/bus_state.h"
#include "hosts/openmsx/bridge/pin_devices.h"
#include "util/error.h"
#include "util/little_endian.h"

/* The first format holds the bare state of one device, which is a MoonSound. */
enum { FIRST_FORMAT = 1, FORMAT = 2 };
#define FIRST_FORMAT_DEVICE "moonsound"

enum { FORMAT_AT = 8, SIZE_AT = 12, TIME_AT = 16, HEADER_SIZE = 24 };
enum { MAX_STATE_SIZE = PIN_IRQ_RAM_KIB * 1024 - HEADER_SIZE };

/* A save from within an instruction is loaded at a slightly different time. */
#define TIME_TOLERANCE (EMULATOR_TICK_RATE / 1000)

static const uint8_t tag[FORMAT_AT] = {'M', 'S', 'X', 'P', 'L', 'U', 'G', 0x1A};

bool savestate_store(emulator *emu, msxbus *bus, msx_error *error)
{
    size_t capacity = bus_state_size(bus);
    if (!capacity || capacity > MAX_STATE_SIZE)
        return error_set(error, "its plugin has no state that fits in openMSX's");
    uint8_t *bytes = malloc(HEADER_SIZE + capacity);
    if (!bytes)
        return error_set(error, "out of memory");
    size_t size = bus_state_save(bus, bytes + HEADER_SIZE);
    memcpy(bytes, tag, sizeof tag);
    little_endian_put(bytes + FORMAT_AT, 4, FORMAT);
    little_endian_put(bytes + SIZE_AT, 4, size);
    little_endian_put(bytes + TIME_AT, 8, emulator_time(emu));
    emulator_write_block(emu, EMULATOR_IRQ_RAM, 0, bytes, HEADER_SIZE + size);
    free(bytes);
    return true;
}

static bool check_header(const uint8_t *header, msx_error *error)
{
    if (!header || memcmp(header, tag, sizeof tag) != 0)
        return error_set(error, "this machine was saved without it");
    if (little_endian_get(header + FORMAT_AT, 4) > FORMAT)
        return error_set(error, "a newer moonsound saved this machine");
    if (!little_endian_get(header + FORMAT_AT, 4) ||
        little_endian_get(header + SIZE_AT, 4) > MAX_STATE_SIZE)
        return error_set(error, "its state in this machine is damaged");
    return true;
}

bool savestate_restore(emulator *emu, msxbus *bus, msx_error *error)
{
    const uint8_t *header = emulator_read_block(emu, EMULATOR_IRQ_RAM, 0, HEADER_SIZE);
    if (!check_header(header, error))
        return false;
    size_t size = (size_t)little_endian_get(header + SIZE_AT, 4);
    bool is_bare = little_endian_get(header + FORMAT_AT, 4) == FIRST_FORMAT;
    msx_ticks then = little_endian_get(header + TIME_AT, 8), now = emulator_time(emu);
    /* Up to openMSX 20.0 the time counts from the last reset, and from 21.0 it runs on. */
    if ((now > then ? now - then : then - now) > TIME_TOLERANCE &&
        !(then < now && emulator_was_reset_ago(emu, then, TIME_TOLERANCE)))
        return error_set(error, "this machine has run on without it");
    const uint8_t *state = emulator_read_block(emu, EMULATOR_IRQ_RAM, HEADER_SIZE, size);
    if (!state)
        return error_set(error, "its state in this machine cannot be read");
    return is_bare ? bus_state_load_one(bus, FIRST_FORMAT_DEVICE, state, size, error)
                   : bus_state_load(bus, state, size, error);
}
