#include "hosts/player/device_names.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "hosts/player/voice_list.h"
#include "util/error.h"

const char *device_names_kind(const msxbus *bus, size_t index)
{
    return msxbus_device_plugin(msxbus_device_at(bus, index))->name;
}

device_prefix device_names_prefix(const msxbus *bus, size_t index)
{
    device_prefix prefix = {""};
    size_t count = msxbus_device_count(bus);
    bool unique = true;
    for (size_t other = 0; other < count; other++)
        unique &= other == index ||
                  strcmp(device_names_kind(bus, other), device_names_kind(bus, index)) != 0;
    if (!unique)
        snprintf(prefix.text, sizeof prefix.text, "%zu:", index + 1);
    else if (count > 1)
        snprintf(prefix.text, sizeof prefix.text, "%s:", device_names_kind(bus, index));
    return prefix;
}

msx_warning device_names_sign(const msxbus *bus, size_t index, msx_warning warning, msx_error *room)
{
    const device_prefix prefix = device_names_prefix(bus, index);
    if (*prefix.text) {
        error_set(room, "device %s %s", prefix.text, warning.cause);
        warning.cause = room->text;
    }
    return warning;
}

const char *device_names_strip(const msxbus *bus, size_t index, const char *name)
{
    size_t size = strcspn(name, ":");
    if (!name[size])
        return name;
    const char *kind = device_names_kind(bus, index);
    bool meant = (size == 1 && *name == (char)('1' + index)) ||
                 (strncasecmp(name, kind, size) == 0 && !kind[size]);
    return meant ? name + size + 1 : NULL;
}

static const msx_voices_extension *voices_at(const msxbus *bus, size_t index)
{
    return msxbus_device_extension(msxbus_device_at(bus, index), MSX_EXTENSION_VOICES);
}

static bool refuse_voice(const msxbus *bus, const char *item, msx_error *error)
{
    msx_error choice = {""};
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        if (!voices_at(bus, i))
            continue;
        const device_prefix prefix = device_names_prefix(bus, i);
        error_append(&choice, "%s%s%s", *choice.text ? "; " : "", prefix.text,
                     *prefix.text ? " " : "");
        voice_list_describe(voices_at(bus, i), &choice);
    }
    if (!*choice.text)
        return error_set(error, "none of the devices has voices");
    return error_set(error, "there is no voice '%.100s'; choose from %s", item, choice.text);
}

bool device_names_find_voices(const msxbus *bus, const char *item, uint64_t *sets, msx_error *error)
{
    bool found = false;
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        const char *name = device_names_strip(bus, i, item);
        found |=
            name && voices_at(bus, i) && voice_list_parse(voices_at(bus, i), name, &sets[i], NULL);
    }
    return found || refuse_voice(bus, item, error);
}
