#include "hosts/openmsx/console/controls.h"

#include "hosts/common/files/output_file.h"
#include "hosts/common/message.h"
#include "hosts/openmsx/bridge/emulator.h"
#include "hosts/openmsx/environment.h"

static const cartridge_set no_devices;

/* --- Warnings */

/* Keeps Tcl's result, since it runs inside a port's callback. */
static uint64_t program_counter(void *context)
{
    Tcl_Interp *interp = ((controls *)context)->interp;
    Tcl_InterpState saved = Tcl_SaveInterpState(interp, TCL_OK);
    int counter = 0;
    if (Tcl_EvalEx(interp, "reg pc", -1, TCL_EVAL_GLOBAL) == TCL_OK)
        Tcl_GetIntFromObj(NULL, Tcl_GetObjResult(interp), &counter);
    Tcl_RestoreInterpState(interp, saved);
    return (uint16_t)counter;
}

/* Prints on the terminal only. Someone who is playing a game does not want it on the screen. */
static void warn(void *context, size_t device, const msx_warning *warning)
{
    controls *self = context;
    const logged_warning *first = warning_log_add(
        &self->warnings, device, warning, warning_is_remark(self->watch.bus, device, warning->tag));
    if (first)
        message("moonsound: PC %04Xh: %s", (unsigned)first->place, first->text);
}

void controls_warn_of_freeze(controls *self)
{
    static const msx_warning_tag tag = {DRIVER_TIMER_IRQ, false};
    for (size_t i = 0; i < self->devices->count && !self->warnings_off; i++) {
        const cartridge *each = self->devices->cartridges[i];
        msx_ticks now = msxbus_now(self->devices->bus);
        if (!each->plugin->irq(each->instance, now))
            continue;
        const msx_irq_advice_extension *advice =
            cartridge_extension(each, MSX_EXTENSION_IRQ_ADVICE);
        short_text remedy = {""};
        short_text_add(&remedy, "%s, or first hook a handler at FD9Ah",
                       advice ? advice->remedy : "mask the interrupt");
        const char *cause = "a timer's interrupt is never answered, which freezes the MSX";
        warning_watch_report(
            &self->watch, i,
            (msx_warning){&tag, 0, now, program_counter(self), cause, remedy.text});
    }
}

/* --- Recording */

bool controls_has_inserted(const controls *self, const char *name)
{
    Tcl_Size count = 0;
    Tcl_Obj **files = NULL;
    if (Tcl_EvalEx(self->interp, "::plugin_bridge::media_files", -1, TCL_EVAL_GLOBAL) == TCL_OK)
        Tcl_ListObjGetElements(NULL, Tcl_GetObjResult(self->interp), &count, &files);
    for (Tcl_Size i = 0; i < count; i++)
        if (output_replaces_input(name, Tcl_GetString(files[i])))
            return true;
    return false;
}

void controls_spare_media(controls *self)
{
    if (!self->record || !controls_has_inserted(self, recording_path(self->record)))
        return;
    short_text line = {""};
    short_text_add(&line,
                   "%s: this is now inserted, and would be lost; the recording to it is dropped",
                   recording_path(self->record));
    recording_free(self->record);
    self->record = NULL;
    self->notice(self->context, line.text);
}

bool controls_stop_recording(controls *self, msx_error *error)
{
    bool written = recording_commit(self->record, error);
    recording_free(self->record);
    self->record = NULL;
    return written;
}

static bool attach_recording(controls *self, msx_error *error)
{
    if (self->record)
        return recording_follow(self->record, self->devices, error);
    const char *name = self->was_attached ? NULL : environment_value(BRIDGE_RECORD);
    if (name)
        self->record = recording_start_in_emulator(name, self->devices, error);
    return !name || self->record;
}

/* --- Following the cartridges */

void controls_start(controls *self)
{
    self->devices = &no_devices;
    self->watch = (warning_watch){self, program_counter, .warn = warn};
}

void controls_attach(controls *self, const cartridge_set *devices)
{
    msx_error error;
    self->devices = devices;
    cartridge_set_mute(devices, self->muted);
    warning_watch_set(&self->watch, devices->bus, !self->warnings_off);
    if (!attach_recording(self, &error))
        self->notice(self->context, error.text);
    self->was_attached = true;
}

void controls_detach(controls *self)
{
    if (self->record)
        recording_follow(self->record, NULL, NULL);
    warning_watch_set(&self->watch, self->devices->bus, false);
    self->devices = &no_devices;
}

/* An empty recording is dropped. It comes of a failed start, and must not replace an older file. */
void controls_finish(controls *self)
{
    msx_error error;
    controls_detach(self);
    if (self->record && recording_is_empty(self->record))
        recording_free(self->record);
    else if (!controls_stop_recording(self, &error))
        message("moonsound: %s", error.text);
    self->record = NULL;
}
