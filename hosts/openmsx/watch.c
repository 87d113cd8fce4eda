#include "hosts/openmsx/watch.h"

#include <stdio.h>

#include "hosts/common/message.h"
#include "hosts/openmsx/names.h"

/* It runs inside a port's callback, whose result must survive. */
static uint64_t program_counter(void *context)
{
    Tcl_Interp *interp = ((user_device *)context)->user->interp;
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
    user_device *device = context;
    const logged_warning *first = warning_log_add(&device->warnings, warning);
    if (first)
        message("moonsound: PC %04Xh: %s%s", (unsigned)first->place, device->label, first->text);
}

void watch_set(user_state *user, bool on)
{
    const rack *devices = user->devices;
    for (size_t i = 0; i < devices->count; i++) {
        const msx_warnings_extension *warnings = rack_extension(devices, i, MSX_EXTENSION_WARNINGS);
        user_device *device = &user->each[i];
        name_prefix prefix = names_prefix(devices, i);
        snprintf(device->label, sizeof device->label, "%s%s", prefix.text, *prefix.text ? " " : "");
        if (warnings)
            warnings->watch(rack_instance(devices, i),
                            on ? &(msx_watcher){device, program_counter, warn} : NULL);
    }
}

void watch_forget(user_state *user)
{
    for (size_t i = 0; i < MSXBUS_MAX_DEVICES; i++)
        user->each[i].warnings.count = 0;
}

void watch_report(Tcl_Obj *text, const user_state *user)
{
    const char *separator = "";
    for (const user_device *device = user->each; device < user->each + MSXBUS_MAX_DEVICES;
         device++) {
        for (size_t i = 0; i < device->warnings.count; i++) {
            const logged_warning *kind = &device->warnings.kinds[i];
            Tcl_AppendPrintfToObj(text, "%sPC %04Xh: %s%s", separator, (unsigned)kind->place,
                                  device->label, kind->text);
            if (kind->count > 1)
                Tcl_AppendPrintfToObj(text, " (%lu times)", (unsigned long)kind->count);
            separator = "\n";
        }
    }
}
