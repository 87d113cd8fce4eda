#include "hosts/player/device_names.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/error.h"
#include "util/short_text.h"

/* --- The voices of one device */

#define DIGITS "0123456789"

uint64_t voice_list_all(const msx_voices_extension *voices)
{
    return voices->count < MSX_MAX_VOICES ? (UINT64_C(1) << voices->count) - 1 : UINT64_MAX;
}

static const char *take_number(const char *at, unsigned long *number)
{
    size_t digits = strspn(at, DIGITS);
    if (digits)
        *number = strtoul(at, NULL, 10);
    return at + digits;
}

/* Empty if the item is malformed, or names a voice that there is not. */
static uint64_t parse_item(const msx_voices_extension *voices, const char *item, size_t size)
{
    if (size == 3 && !strncasecmp(item, "all", size))
        return voice_list_all(voices);
    size_t letters = strcspn(item, DIGITS ",");
    unsigned long first = 1, last = ULONG_MAX;
    const char *at = take_number(item + letters, &first);
    bool numbered = at != item + letters;
    if (numbered)
        last = first;
    if (at[0] == '-' && strspn(at + 1, DIGITS))
        at = take_number(at + 1, &last);

    uint64_t set = 0;
    unsigned long found = 0;
    for (size_t i = 0; i < voices->count; i++) {
        const char *name = voices->names[i];
        unsigned long number = 0;
        take_number(name + strcspn(name, DIGITS), &number);
        if (strcspn(name, DIGITS) == letters && !strncasecmp(name, item, letters) &&
            number >= first && number <= last) {
            set |= UINT64_C(1) << i;
            found++;
        }
    }
    return at == item + size && (!numbered || found == last - first + 1) ? set : 0;
}

/* Adds what there is: "fm1-6, dac1". */
static void describe_voices(const msx_voices_extension *voices, short_text *text)
{
    const char *separator = "";
    for (size_t i = 0; i < voices->count; i++) {
        const char *name = voices->names[i],
                   *next = i + 1 < voices->count ? voices->names[i + 1] : "1";
        int letters = (int)strcspn(name, DIGITS);
        if (strcmp(next + strcspn(next, DIGITS), "1") != 0)
            continue;
        short_text_add(text, "%s%.*s%s%s", separator, letters, name,
                       strcmp(name + letters, "1") ? "1-" : "", name + letters);
        separator = ", ";
    }
}

static bool refuse(const msx_voices_extension *voices, const char *item, size_t size,
                   msx_error *error)
{
    short_text choice = {""};
    describe_voices(voices, &choice);
    return error_set(error, "there is no voice '%.*s'; choose from %s",
                     size < 100 ? (int)size : 100, item, choice.text);
}

bool voice_list_parse(const msx_voices_extension *voices, const char *text, uint64_t *set,
                      msx_error *error)
{
    uint64_t named = 0;
    for (const char *item = text;; item++) {
        size_t size = strcspn(item, ",");
        uint64_t more = parse_item(voices, item, size);
        if (!more)
            return refuse(voices, item, size, error);
        named |= more;
        item += size;
        if (!*item)
            break;
    }
    *set |= named;
    return true;
}

/* --- Several devices */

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
    short_text choice = {""};
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        if (!voices_at(bus, i))
            continue;
        const device_prefix prefix = device_names_prefix(bus, i);
        short_text_add(&choice, "%s%s%s", *choice.text ? "; " : "", prefix.text,
                       *prefix.text ? " " : "");
        describe_voices(voices_at(bus, i), &choice);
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
