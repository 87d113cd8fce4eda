/* The subcommands that mute. */
#include <stdlib.h>
#include <string.h>

#include "hosts/openmsx/console/console_call.h"
#include "hosts/openmsx/console/report.h"
#include "hosts/player/device_names.h"
#include "hosts/player/voice_list.h"

static void offer_after(call *self, Tcl_Obj *list, const char *prefix,
                        const msx_voices_extension *voices)
{
    Tcl_Obj *start = Tcl_ObjPrintf("%s%s", Tcl_GetString(list), prefix);
    Tcl_IncrRefCount(start);
    for (size_t i = 0; i <= voices->count; i++)
        offer(self, Tcl_GetString(start), i < voices->count ? voices->names[i] : "all");
    Tcl_DecrRefCount(start);
}

/* A list is completed after its last comma. */
void console_offer_voices(call *self)
{
    const rack *devices = self->user->devices;
    const char *typed = Tcl_GetString(self->words[self->count - 1]), *comma = strrchr(typed, ',');
    Tcl_Obj *list = Tcl_NewStringObj(typed, comma ? (int)(comma + 1 - typed) : 0);
    Tcl_IncrRefCount(list);
    for (size_t i = 0; i < devices->count; i++) {
        const msx_voices_extension *voices = rack_extension(devices, i, MSX_EXTENSION_VOICES);
        if (voices)
            offer_after(self, list, "", voices);
        if (voices && devices->count > 1)
            offer_after(self, list, device_names_prefix(devices->bus, i).text, voices);
    }
    Tcl_DecrRefCount(list);
}

static bool find_voices(const msxbus *bus, const char *list, uint64_t *sets, msx_error *error)
{
    char *copy = strdup(list), *rest = copy;
    bool good = copy || error_set(error, "out of memory");
    while (good && rest)
        good = device_names_find_voices(bus, strsep(&rest, ","), sets, error);
    free(copy);
    return good;
}

typedef enum muting { MUTE, UNMUTE, SOLO } muting;

static bool change_muting(call *self, muting change)
{
    const rack *devices = self->user->devices;
    uint64_t named[MSXBUS_MAX_DEVICES] = {0};
    if (!need_cartridge(self))
        return false;
    for (int i = 0; i < self->count; i++)
        if (!find_voices(devices->bus, Tcl_GetString(self->words[i]), named, &self->error))
            return false;
    for (size_t i = 0; i < devices->count; i++) {
        const msx_voices_extension *voices = rack_extension(devices, i, MSX_EXTENSION_VOICES);
        uint64_t *muted = &self->user->muted[i];
        if (change == MUTE)
            *muted |= named[i];
        else if (change == SOLO)
            *muted = voices ? voice_list_all(voices) & ~named[i] : 0;
        else
            *muted = self->count ? *muted & ~named[i] : 0;
    }
    user_apply_muting(self->user);
    report_muted(self->result, self->user);
    return true;
}

bool console_mute(call *self)
{
    return change_muting(self, MUTE);
}

bool console_unmute(call *self)
{
    return change_muting(self, UNMUTE);
}

bool console_solo(call *self)
{
    return change_muting(self, SOLO);
}
