#include "hosts/openmsx/console/watch.h"

#include "drivers/driver.h"
#include "hosts/common/message.h"
#include "hosts/player/device_names.h"
#include "util/error.h"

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
        device_names_sign(probe->user->devices->bus, probe->device, *warning, &room);
    const logged_warning *first = warning_log_add(&probe->user->warnings, probe->device, &named);
    if (first)
        message("moonsound: PC %04Xh: %s", (unsigned)first->place, first->text);
}

void watch_set(user_state *user, bool on)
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

void watch_freeze(user_state *user)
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

void watch_report(Tcl_Obj *text, const user_state *user)
{
    for (size_t i = 0; i < user->warnings.count; i++) {
        const logged_warning *kind = &user->warnings.kinds[i];
        Tcl_AppendPrintfToObj(text, "%sPC %04Xh: %s", i ? "\n" : "", (unsigned)kind->place,
                              kind->text);
        if (kind->count > 1)
            Tcl_AppendPrintfToObj(text, " (%lu times)", (unsigned long)kind->count);
    }
}
