#include "hosts/openmsx/console/user.h"

#include "hosts/common/files/same_file.h"
#include "hosts/common/message.h"
#include "hosts/openmsx/bridge/emulator.h"
#include "hosts/openmsx/console/console.h"
#include "hosts/openmsx/console/watch.h"
#include "hosts/openmsx/environment.h"
#include "util/error.h"

static user_state the_user;
static const rack no_devices;

void user_apply_muting(const user_state *user)
{
    const rack *devices = user->devices;
    for (size_t i = 0; i < devices->count; i++) {
        const msx_voices_extension *voices = rack_extension(devices, i, MSX_EXTENSION_VOICES);
        if (voices)
            voices->mute(rack_instance(devices, i), msxbus_now(devices->bus), user->muted[i]);
    }
}

bool user_has_inserted(const user_state *user, const char *name)
{
    Tcl_Size count = 0;
    Tcl_Obj **files = NULL;
    if (Tcl_EvalEx(user->interp, "::plugin_bridge::media_files", -1, TCL_EVAL_GLOBAL) == TCL_OK)
        Tcl_ListObjGetElements(NULL, Tcl_GetObjResult(user->interp), &count, &files);
    for (Tcl_Size i = 0; i < count; i++)
        if (output_replaces_input(name, Tcl_GetString(files[i])))
            return true;
    return false;
}

void user_spare_media(void)
{
    take *recording = the_user.recording;
    if (!recording || !user_has_inserted(&the_user, take_path(recording)))
        return;
    msx_error line;
    error_set(&line, "%s: this is now inserted, and would be lost; the recording to it is dropped",
              take_path(recording));
    the_user.recording = NULL;
    take_discard(recording);
    the_user.services.notice(the_user.services.context, line.text);
}

void user_warn_of_freeze(void)
{
    if (!the_user.warnings_off)
        watch_freeze(&the_user);
}

int user_start(Tcl_Interp *interp, user_services services)
{
    the_user = (user_state){.interp = interp, .services = services, .devices = &no_devices};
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

static bool attach_recording(user_state *user, msx_error *error)
{
    if (user->recording)
        return take_follow(user->recording, user->devices, error);
    const char *name = user->was_attached ? NULL : environment_value(BRIDGE_RECORD);
    if (name)
        user->recording = take_start(name, user->devices, error);
    return !name || user->recording;
}

void user_attach(const rack *devices)
{
    msx_error error;
    the_user.devices = devices;
    user_apply_muting(&the_user);
    watch_set(&the_user, !the_user.warnings_off);
    if (!attach_recording(&the_user, &error))
        the_user.services.notice(the_user.services.context, error.text);
    the_user.was_attached = true;
}

void user_detach(void)
{
    if (the_user.recording)
        take_follow(the_user.recording, NULL, NULL);
    watch_set(&the_user, false);
    the_user.devices = &no_devices;
}
