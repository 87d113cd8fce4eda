#include "hosts/openmsx/names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "hosts/common/voice_list.h"
#include "msxbus/error.h"

name_prefix names_prefix(const rack *devices, size_t index)
{
    name_prefix prefix = {""};
    const char *name = rack_plugin(devices, index)->name;
    size_t namesakes = 0;
    for (size_t i = 0; i < devices->count; i++)
        namesakes += strcmp(rack_plugin(devices, i)->name, name) == 0;
    if (namesakes > 1)
        snprintf(prefix.text, sizeof prefix.text, "%zu:", index + 1);
    else if (devices->count > 1)
        snprintf(prefix.text, sizeof prefix.text, "%s:", name);
    return prefix;
}

const char *names_strip(const rack *devices, size_t index, const char *name)
{
    const char *colon = strchr(name, ':'), *kind = rack_plugin(devices, index)->name;
    if (!colon)
        return name;
    size_t size = (size_t)(colon - name);
    bool by_place = size == 1 && name[0] == (char)('1' + index);
    bool by_kind = size == strlen(kind) && strncasecmp(name, kind, size) == 0;
    return by_place || by_kind ? colon + 1 : NULL;
}

static void append(msx_error *list, const char *separator, const char *prefix, const char *text)
{
    const msx_error before = *list;
    msxbus_fail(list, "%s%s%s%s%s", before.text, *before.text ? separator : "", prefix,
                *prefix && *text ? " " : "", text);
}

static bool refuse_prefix(const rack *devices, const char *item, msx_error *error)
{
    msx_error kinds = {""};
    for (size_t i = 0; i < devices->count; i++)
        append(&kinds, ", ", "", rack_plugin(devices, i)->name);
    return msxbus_fail(error, "there is no device with voices for '%.100s'; the devices are %s",
                       item, kinds.text);
}

static bool find_item(const rack *devices, const char *item, uint64_t *sets, msx_error *error)
{
    msx_error causes = {""};
    bool found = false;
    for (size_t i = 0; i < devices->count; i++) {
        const msx_voices_extension *voices = rack_extension(devices, i, MSX_EXTENSION_VOICES);
        const char *name = names_strip(devices, i, item);
        msx_error cause;
        if (!voices || !name)
            continue;
        if (voice_list_parse(voices, name, &sets[i], &cause))
            found = true;
        else
            append(&causes, "\n", names_prefix(devices, i).text, cause.text);
    }
    if (found)
        return true;
    return *causes.text ? msxbus_fail(error, "%s", causes.text)
                        : refuse_prefix(devices, item, error);
}

bool names_find_voices(const rack *devices, const char *list, uint64_t *sets, msx_error *error)
{
    char *copy = strdup(list), *rest = copy;
    bool good = copy || msxbus_fail(error, "out of memory");
    while (good && rest)
        good = find_item(devices, strsep(&rest, ","), sets, error);
    free(copy);
    return good;
}
