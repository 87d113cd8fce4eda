/* One use of a subcommand of the console command. For the console*.c files alone. */
#ifndef HOSTS_OPENMSX_CONSOLE_CONSOLE_CALL_H
#define HOSTS_OPENMSX_CONSOLE_CONSOLE_CALL_H

#include "hosts/openmsx/console/user_state.h"
#include "util/error.h"

typedef struct call {
    user_state *user;
    Tcl_Interp *interp;
    int count; /* of the words after the subcommand */
    Tcl_Obj *const *words;
    Tcl_Obj *result;
    msx_error error;
} call;

static inline bool need_cartridge(call *self)
{
    return self->user->devices->count || error_set(&self->error, "the cartridge is not inserted");
}

/* Adds a completion to the result. */
static inline void offer(call *self, const char *start, const char *rest)
{
    Tcl_ListObjAppendElement(NULL, self->result, Tcl_ObjPrintf("%s%s", start, rest));
}

bool console_registers(call *self);
void console_offer_banks(call *self);

bool console_mute(call *self);
bool console_unmute(call *self);
bool console_solo(call *self);
void console_offer_voices(call *self);

#endif
