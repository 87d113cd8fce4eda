#include "hosts/player/muting.h"

#include "hosts/player/device_names.h"
#include "util/error.h"

static bool find_voices(const machine *built, const char *flag, const word_list *names,
                        uint64_t *sets, msx_error *error)
{
    for (size_t name = 0; name < names->count; name++) {
        msx_error cause;
        if (!device_names_find_voices(built->bus, names->words[name], sets, &cause))
            return error_set(error, "%s: %s", flag, cause.text);
    }
    return true;
}

bool muting_apply(machine *built, const arguments *given, msx_error *error)
{
    uint64_t soloed[MSXBUS_MAX_DEVICES] = {0};
    if (!find_voices(built, "--mute", &given->muted, built->muted, error) ||
        !find_voices(built, "--solo", &given->soloed, soloed, error))
        return false;
    for (size_t i = 0; i < built->count; i++) {
        const msx_voices_extension *voices = machine_voices(built, i);
        if (voices && given->soloed.count > 0)
            built->muted[i] |= voice_list_all(voices) & ~soloed[i];
        if (voices && built->muted[i])
            voices->mute(msxbus_device_instance(cartridge_device(built->cartridges[i])), 0,
                         built->muted[i]);
    }
    return true;
}
