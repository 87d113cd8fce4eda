#include "hosts/openmsx/user.h"

#include <stdlib.h>

#include "hosts/common/message.h"
#include "hosts/openmsx/console.h"
#include "hosts/openmsx/environment.h"
#include "hosts/openmsx/watch.h"

static user_state the_user;

static const char *parameter(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

const void *user_extension(const user_state *user, const char *name)
{
    return user->inserted ? msxbus_device_extension(cartridge_device(user->inserted), name) : NULL;
}

void user_apply_muting(const user_state *user)
{
    const msx_voices_extension *voices = user_extension(user, MSX_EXTENSION_VOICES);
    if (voices)
        voices->mute(msxbus_device_instance(cartridge_device(user->inserted)),
                     msxbus_now(user->bus), user->muted);
}

int user_start(Tcl_Interp *interp, user_services services)
{
    the_user = (user_state){.interp = interp, .services = services};
    return console_command_create(interp, &the_user);
}

/* A start that failed leaves an empty recording, which must not replace an earlier file. */
void user_finish(void)
{
    msx_error error;
    take *recording = the_user.recording;
    user_detach();
    the_user.recording = NULL;
    if (recording && take_is_empty(recording))
        take_discard(recording);
    else if (recording && !take_finish(recording, &error))
        message("moonsound: %s", error.text);
}

void user_amend_request(cartridge_request *request)
{
    static msx_option options[2];
    const msx_option given[] = {{"sram", parameter(BRIDGE_SRAM)}, {"rom", parameter(BRIDGE_ROM)}};
    request->options = options;
    request->option_count = 0;
    for (size_t i = 0; i < sizeof given / sizeof *given; i++)
        if (given[i].value)
            options[request->option_count++] = given[i];
}

static bool attach_recording(user_state *user, msx_error *error)
{
    if (user->recording)
        return take_follow(user->recording, user->bus, user->inserted, error);
    const char *name = user->was_attached ? NULL : parameter(BRIDGE_RECORD);
    if (name)
        user->recording = take_start(name, user->bus, user->inserted, error);
    return !name || user->recording;
}

void user_attach(msxbus *bus, const cartridge *inserted)
{
    msx_error error;
    the_user.bus = bus;
    the_user.inserted = inserted;
    user_apply_muting(&the_user);
    watch_set(&the_user, !the_user.warnings_off);
    if (!attach_recording(&the_user, &error))
        the_user.services.notice(the_user.services.context, error.text);
    the_user.was_attached = true;
}

void user_detach(void)
{
    if (the_user.recording)
        take_follow(the_user.recording, NULL, NULL, NULL);
    watch_set(&the_user, false);
    the_user.bus = NULL;
    the_user.inserted = NULL;
}
