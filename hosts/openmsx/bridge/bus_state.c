#include "hosts/openmsx/bridge/bus_state.h"

#include <stdio.h>
#include <string.h>

#include "hosts/player/device_names.h"
#include "util/error.h"
#include "util/little_endian.h"

enum { SIZE_BYTES = 4, NAMES_SIZE = 160 };

typedef struct saved_device {
    const char *name;
    const uint8_t *state;
    size_t size;
} saved_device;

size_t bus_state_size(const msxbus *bus)
{
    size_t total = 0;
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        size_t size = msxbus_state_size(msxbus_device_at(bus, i));
        if (!size)
            return 0;
        total += strlen(device_names_kind(bus, i)) + 1 + SIZE_BYTES + size;
    }
    return total;
}

size_t bus_state_save(msxbus *bus, uint8_t *bytes)
{
    uint8_t *at = bytes;
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        msxbus_device *device = msxbus_device_at(bus, i);
        at = mempcpy(at, device_names_kind(bus, i), strlen(device_names_kind(bus, i)) + 1);
        size_t size = msxbus_save(bus, device, at + SIZE_BYTES, msxbus_state_size(device));
        little_endian_put(at, SIZE_BYTES, size);
        at += SIZE_BYTES + size;
    }
    return (size_t)(at - bytes);
}

/* Returns how many there are, or 0 if the bytes are damaged. */
static size_t split(const uint8_t *at, size_t size, saved_device saved[MSXBUS_MAX_DEVICES])
{
    size_t count = 0;
    for (; size && count < MSXBUS_MAX_DEVICES; count++) {
        size_t head = strnlen((const char *)at, size) + 1 + SIZE_BYTES;
        if (head > size)
            return 0;
        size_t length = (size_t)little_endian_get(at + head - SIZE_BYTES, SIZE_BYTES);
        if (length > size - head)
            return 0;
        saved[count] = (saved_device){(const char *)at, at + head, length};
        at += head + length;
        size -= head + length;
    }
    return size ? 0 : count;
}

/* Puts them in the order of the bus. Those of one kind keep their own order. */
static bool match(const msxbus *bus, const saved_device *saved, size_t count, saved_device *ordered)
{
    bool used[MSXBUS_MAX_DEVICES] = {false};
    if (count != msxbus_device_count(bus))
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t found = 0;
        while (found < count &&
               (used[found] || strcmp(saved[found].name, device_names_kind(bus, i)) != 0))
            found++;
        if (found == count)
            return false;
        used[found] = true;
        ordered[i] = saved[found];
    }
    return true;
}

static void add_name(char names[NAMES_SIZE], const char *name)
{
    size_t used = strlen(names);
    snprintf(names + used, NAMES_SIZE - used, "%s%s", used ? " and " : "", name);
    for (; *names; names++)
        if (*names < ' ' || *names > '~')
            *names = '?';
}

static bool refuse(const msxbus *bus, const saved_device *saved, size_t count, msx_error *error)
{
    char then[NAMES_SIZE] = "", now[NAMES_SIZE] = "";
    for (size_t i = 0; i < count; i++)
        add_name(then, saved[i].name);
    for (size_t i = 0; i < msxbus_device_count(bus); i++)
        add_name(now, device_names_kind(bus, i));
    return error_set(error,
                     "this machine was saved with %s, not with %s; to go on from it, name the "
                     "same devices with --device",
                     then, now);
}

static bool load(msxbus *bus, const saved_device *saved, size_t count, msx_error *error)
{
    saved_device ordered[MSXBUS_MAX_DEVICES];
    if (!match(bus, saved, count, ordered))
        return refuse(bus, saved, count, error);
    for (size_t i = 0; i < count; i++) {
        msx_error cause;
        if (!msxbus_load(bus, msxbus_device_at(bus, i), ordered[i].state, ordered[i].size, &cause))
            return error_set(error, "%s: %s", ordered[i].name, cause.text);
    }
    return true;
}

bool bus_state_load(msxbus *bus, const uint8_t *bytes, size_t size, msx_error *error)
{
    saved_device saved[MSXBUS_MAX_DEVICES];
    size_t count = split(bytes, size, saved);
    return count ? load(bus, saved, count, error)
                 : error_set(error, "its state in this machine is damaged");
}

bool bus_state_load_one(msxbus *bus, const char *name, const uint8_t *state, size_t size,
                        msx_error *error)
{
    return load(bus, &(saved_device){name, state, size}, 1, error);
}
