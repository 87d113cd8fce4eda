#include "hosts/openmsx/stowage.h"

#include <stdlib.h>
#include <string.h>

#include "hosts/openmsx/extension.h"
#include "msxbus/error.h"

enum { FORMAT = 1, FORMAT_AT = 8, SIZE_AT = 12, TIME_AT = 16, HEADER_SIZE = 24 };
enum { MAX_STATE_SIZE = EXTENSION_IRQ_RAM_KIB * 1024 - HEADER_SIZE };

/* A save from within an instruction is loaded at a slightly different time. */
#define TIME_TOLERANCE (EMULATOR_TICK_RATE / 1000)

static const uint8_t tag[FORMAT_AT] = {'M', 'S', 'X', 'P', 'L', 'U', 'G', 0x1A};

static void put_number(uint8_t *bytes, int size, uint64_t value)
{
    for (int i = 0; i < size; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

static uint64_t get_number(const uint8_t *bytes, int size)
{
    uint64_t value = 0;
    for (int i = 0; i < size; i++)
        value |= (uint64_t)bytes[i] << 8 * i;
    return value;
}

bool stowage_put(emulator *emu, msxbus *bus, msx_error *error)
{
    msxbus_device *device = msxbus_device_at(bus, 0);
    size_t capacity = msxbus_state_size(device);
    if (!capacity || capacity > MAX_STATE_SIZE)
        return msxbus_fail(error, "its plugin has no state that fits in openMSX's");
    uint8_t *bytes = malloc(HEADER_SIZE + capacity);
    if (!bytes)
        return msxbus_fail(error, "out of memory");
    size_t size = msxbus_save(bus, device, bytes + HEADER_SIZE, capacity);
    memcpy(bytes, tag, sizeof tag);
    put_number(bytes + FORMAT_AT, 4, FORMAT);
    put_number(bytes + SIZE_AT, 4, size);
    put_number(bytes + TIME_AT, 8, emulator_time(emu));
    emulator_write_block(emu, EMULATOR_IRQ_RAM, 0, bytes, HEADER_SIZE + size);
    free(bytes);
    return true;
}

static bool check_header(const uint8_t *header, msx_error *error)
{
    if (!header || memcmp(header, tag, sizeof tag) != 0)
        return msxbus_fail(error, "this machine was saved without it");
    if (get_number(header + FORMAT_AT, 4) > FORMAT)
        return msxbus_fail(error, "a newer moonsound saved this machine");
    if (!get_number(header + FORMAT_AT, 4) || get_number(header + SIZE_AT, 4) > MAX_STATE_SIZE)
        return msxbus_fail(error, "its state in this machine is damaged");
    return true;
}

bool stowage_take(emulator *emu, msxbus *bus, msx_error *error)
{
    const uint8_t *header = emulator_read_block(emu, EMULATOR_IRQ_RAM, 0, HEADER_SIZE);
    if (!check_header(header, error))
        return false;
    size_t size = (size_t)get_number(header + SIZE_AT, 4);
    msx_ticks then = get_number(header + TIME_AT, 8), now = emulator_time(emu);
    if ((now > then ? now - then : then - now) > TIME_TOLERANCE)
        return msxbus_fail(error, "this machine has run on without it");
    const uint8_t *state = emulator_read_block(emu, EMULATOR_IRQ_RAM, HEADER_SIZE, size);
    if (!state)
        return msxbus_fail(error, "its state in this machine cannot be read");
    return msxbus_load(bus, msxbus_device_at(bus, 0), state, size, error);
}
