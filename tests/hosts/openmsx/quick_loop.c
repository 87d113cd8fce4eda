/* A Tcl module for prelude.tcl. After each timed event openMSX lets Tcl look for file events, which
 * wakes a thread and takes a third of an unthrottled run. No test and no script of ours has any. */
#include <tcl.h>

static int find_no_event(const Tcl_Time *limit)
{
    (void)limit;
    return 0;
}

DLLEXPORT int Quick_Init(Tcl_Interp *interp);

int Quick_Init(Tcl_Interp *interp)
{
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0))
        return TCL_ERROR;
    Tcl_SetNotifier(&(Tcl_NotifierProcs){.waitForEventProc = find_no_event});
    return TCL_OK;
}
