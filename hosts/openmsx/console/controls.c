#include "hosts/openmsx/console/controls.h"

#include "drivers/driver.h"
#include "hosts/common/files/output_file.h"
#include "hosts/common/message.h"
#include "hosts/openmsx/bridge/emulator.h"
#include "hosts/openmsx/console/console.h"
#include "hosts/openmsx/environment.h"
#include "hosts/player/device_names.h"
#include "util/error.h"

/* --- Warnings */

/* It runs inside a port's callback, whose result must survive. */
static uint64_t program_counter(void *context)
{
    Tcl_Interp *interp = ((watch_probe *)context)->user->interp;
    Tcl_InterpState saved = Tcl_SaveInterpState(interp, TCL_OK);
    int counter = 0;
    if (Tcl_EvalEx(interp, "reg pc", -1, TCL_EVAL_GLOBAL) == TCL_OK)
        Tcl_GetIntFromObj(NULL, Tcl_GetObjResult(interp), &counter);
    Tcl_RestoreInterpState(interp, saved);
    return (uint16_t)counter;
}

/* Only on the terminal: someone who is just playing a game has no use for it on the screen. */
static void warn(void *context, const msx_warning *warning)
{
    const watch_probe *probe = context;
    msx_error room;
    const msx_warning named =
        device_names_add_to_warning(probe->user->devices->bus, probe->device, *warning, &room);
    const logged_warning *first = warning_log_add(&probe->user->warnings, probe->device, &named);
    if (first)
        message("moonsound: PC %04Xh: %s", (unsigned)first->place, first->text);
}

void watch_set(controls *user, bool on)
{
    const rack *devices = user->devices;
    for (size_t i = 0; i < devices->count; i++) {
        const msx_warnings_extension *warnings = rack_extension(devices, i, MSX_EXTENSION_WARNINGS);
        user->probes[i] = (watch_probe){user, i};
        if (warnings)
            warnings->watch(rack_instance(devices, i),
                            on ? &(msx_watcher){&user->probes[i], program_counter, warn} : NULL);
    }
}

void watch_freeze(controls *user)
{
    static const msx_warning_tag tag = {DRIVER_TIMER_IRQ, false};
    const rack *devices = user->devices;
    for (size_t i = 0; i < devices->count; i++) {
        msx_ticks now = msxbus_now(devices->bus);
        if (!rack_plugin(devices, i)->irq(rack_instance(devices, i), now))
            continue;
        const msx_irq_advice_extension *advice =
            rack_extension(devices, i, MSX_EXTENSION_IRQ_ADVICE);
        msx_error remedy;
        error_set(&remedy, "%s, or first hook a handler at FD9Ah",
                  advice ? advice->remedy : "mask the interrupt");
        warn(&user->probes[i],
             &(msx_warning){&tag, 0, now, program_counter(&user->probes[i]),
                            "a timer's interrupt is never answered, which freezes the MSX",
                            remedy.text});
    }
}

void watch_report(Tcl_Obj *text, const controls *user)
{
    for (size_t i = 0; i < user->warnings.count; i++) {
        const logged_warning *kind = &user->warnings.kinds[i];
        Tcl_AppendPrintfToObj(text, "%sPC %04Xh: %s", i ? "\n" : "", (unsigned)kind->place,
                              kind->text);
        if (kind->count > 1)
            Tcl_AppendPrintfToObj(text, " (%lu times)", (unsigned long)kind->count);
    }
}

/* --- Muting and recording */

static controls the_controls;
static const rack no_devices;

void controls_apply_muting(const controls *user)
{
    const rack *devices = user->devices;
    for (size_t i = 0; i < devices->count; i++) {
        const msx_voices_extension *voices = rack_extension(devices, i, MSX_EXTENSION_VOICES);
        if (voices)
            voices->mute(rack_instance(devices, i), msxbus_now(devices->bus), user->muted[i]);
    }
}

bool controls_has_inserted(const controls *user, const char *name)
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

void controls_spare_media(void)
{
    take *recording = the_controls.recording;
    if (!recording || !controls_has_inserted(&the_controls, take_path(recording)))
        return;
    msx_error line;
    error_set(&line, "%s: this is now inserted, and would be lost; the recording to it is dropped",
              take_path(recording));
    the_controls.recording = NULL;
    take_discard(recording);
    the_controls.services.notice(the_controls.services.context, line.text);
}

void controls_warn_of_freeze(void)
{
    if (!the_controls.warnings_off)
        watch_freeze(&the_controls);
}

int controls_start(Tcl_Interp *interp, controls_services services)
{
    the_controls = (controls){.interp = interp, .services = services, .devices = &no_devices};
    return console_command_create(interp, &the_controls);
}

/* A start that failed leaves an empty recording, which must not replace an earlier file. */
void controls_finish(void)
{
    msx_error error;
    take *recording = the_controls.recording;
    controls_detach();
    the_controls.recording = NULL;
    if (recording && take_is_empty(recording))
        take_discard(recording);
    else if (recording && !take_finish(recording, &error))
        message("moonsound: %s", error.text);
}

static bool attach_recording(controls *user, msx_error *error)
{
    if (user->recording)
        return take_follow(user->recording, user->devices, error);
    const char *name = user->was_attached ? NULL : environment_value(BRIDGE_RECORD);
    if (name)
        user->recording = take_start(name, user->devices, error);
    return !name || user->recording;
}

void controls_attach(const rack *devices)
{
    msx_error error;
    the_controls.devices = devices;
    controls_apply_muting(&the_controls);
    watch_set(&the_controls, !the_controls.warnings_off);
    if (!attach_recording(&the_controls, &error))
        the_controls.services.notice(the_controls.services.context, error.text);
    the_controls.was_attached = true;
}

void controls_detach(void)
{
    if (the_controls.recording)
        take_follow(the_controls.recording, NULL, NULL);
    watch_set(&the_controls, false);
    the_controls.devices = &no_devices;
}
