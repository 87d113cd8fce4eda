#include "hosts/openmsx/console/console.h"

#include <stdio.h>
#include <string.h>

#include "hosts/common/files/same_file.h"
#include "hosts/openmsx/console/console_call.h"
#include "hosts/openmsx/console/report.h"
#include "hosts/openmsx/console/watch.h"
#include "util/error.h"

#define COMMAND "moonsound"
#define HELPERS "::moonsound_console::"

static bool show_status(call *self)
{
    if (!need_cartridge(self))
        return false;
    report_status(self->result, self->user);
    return true;
}

static bool start_recording(call *self)
{
    user_state *user = self->user;
    if (user->recording)
        return error_set(&self->error, "already recording to %s; stop that first",
                         take_path(user->recording));
    if (!need_cartridge(self))
        return false;
    Tcl_DString buffer;
    const char *name = Tcl_TranslateFileName(self->interp, Tcl_GetString(self->words[1]), &buffer);
    if (!name)
        return error_set(&self->error, "%s", Tcl_GetStringResult(self->interp));
    if (user_has_inserted(user, name))
        output_refuse_input(name, &self->error);
    else
        user->recording = take_start(name, user->devices, &self->error);
    Tcl_DStringFree(&buffer);
    if (user->recording)
        Tcl_AppendPrintfToObj(self->result, "Recording to %s", take_path(user->recording));
    return user->recording != NULL;
}

static bool stop_recording(call *self)
{
    take *recording = self->user->recording;
    if (!recording)
        return error_set(&self->error, "nothing is being recorded");
    self->user->recording = NULL;
    Tcl_AppendPrintfToObj(self->result, "Wrote %s", take_path(recording));
    return take_finish(recording, &self->error);
}

static bool record(call *self)
{
    const char *action = Tcl_GetString(self->words[0]);
    if (self->count == 2 && strcmp(action, "start") == 0)
        return start_recording(self);
    if (self->count == 1 && strcmp(action, "stop") == 0)
        return stop_recording(self);
    return error_set(&self->error, "usage: " COMMAND " record start FILE | stop");
}

static void offer_recording(call *self)
{
    Tcl_Obj *files[] = {Tcl_NewStringObj("utils::file_completion", -1),
                        self->words[self->count - 1]};
    Tcl_Obj *script = Tcl_NewListObj(2, files);
    Tcl_IncrRefCount(script);
    if (self->count == 1)
        Tcl_AppendToObj(self->result, "start stop", -1);
    else if (self->count == 2 && Tcl_EvalObjEx(self->interp, script, TCL_EVAL_GLOBAL) == TCL_OK)
        Tcl_AppendObjToObj(self->result, Tcl_GetObjResult(self->interp));
    Tcl_DecrRefCount(script);
}

static bool warnings(call *self)
{
    user_state *user = self->user;
    const char *word = self->count ? Tcl_GetString(self->words[0]) : NULL;
    if (word && strcmp(word, "on") != 0 && strcmp(word, "off") != 0)
        return error_set(&self->error, "usage: " COMMAND " warnings [on | off]");
    if (word)
        user->warnings_off = strcmp(word, "off") == 0;
    watch_set(user, !user->warnings_off);
    if (word)
        user->warnings.count = 0;
    watch_report(self->result, user);
    return true;
}

static void offer_on_and_off(call *self)
{
    if (self->count == 1)
        Tcl_AppendToObj(self->result, "on off", -1);
}

typedef struct subcommand {
    const char *name, *arguments, *help;
    int least, most; /* words */
    bool (*run)(call *self);
    void (*complete)(call *self); /* may be NULL */
} subcommand;

static const subcommand subcommands[] = {
    {"status", "", "Shows the options, the status ports and the voices that sound.", 0, 0,
     show_status, NULL},
    {"registers", " [BANK [NUMBER]]", "Shows registers in hex, or returns one, such as 0x20.", 0, 2,
     console_registers, console_offer_banks},
    {"mute", " [VOICES]",
     "Silences voices, such as fm1,wave7-12 or DEVICE:fm. Returns all that are muted.", 0,
     MSX_MAX_VOICES, console_mute, console_offer_voices},
    {"unmute", " [VOICES]", "Lets these voices, or all, be heard again.", 0, MSX_MAX_VOICES,
     console_unmute, console_offer_voices},
    {"solo", " VOICES", "Silences all but these voices.", 1, MSX_MAX_VOICES, console_solo,
     console_offer_voices},
    {"record", " start FILE | stop",
     "Writes the port accesses as a trace, or as a log if FILE ends in .vgm.", 1, 2, record,
     offer_recording},
    {"warnings", " [on | off]",
     "Lists what would go wrong on a real cartridge; or starts afresh, or stops.", 0, 1, warnings,
     offer_on_and_off},
    {NULL, NULL, NULL, 0, 0, NULL, NULL},
};

static const subcommand *find_subcommand(Tcl_Interp *interp, Tcl_Obj *word)
{
    int index = 0;
    return Tcl_GetIndexFromObjStruct(interp, word, subcommands, sizeof *subcommands, "subcommand",
                                     TCL_EXACT, &index) == TCL_OK
               ? &subcommands[index]
               : NULL;
}

static int run(ClientData data, Tcl_Interp *interp, int count, Tcl_Obj *const words[])
{
    const subcommand *chosen = count > 1 ? find_subcommand(interp, words[1]) : subcommands;
    if (!chosen)
        return TCL_ERROR;
    int skipped = count > 1 ? 2 : 1;
    call self = {data, interp, count - skipped, words + skipped, Tcl_NewObj(), {""}};
    self.user->services.catch_up(self.user->services.context);
    bool done =
        self.count >= chosen->least && self.count <= chosen->most
            ? chosen->run(&self)
            : error_set(&self.error, "usage: " COMMAND " %s%s", chosen->name, chosen->arguments);
    if (!done)
        Tcl_SetStringObj(self.result, self.error.text, -1);
    Tcl_SetObjResult(interp, self.result);
    return done ? TCL_OK : TCL_ERROR;
}

/* Both helpers get the words of the user's line as their arguments. */
static int help(ClientData data, Tcl_Interp *interp, int count, Tcl_Obj *const words[])
{
    (void)data;
    const subcommand *chosen = count > 2 ? find_subcommand(NULL, words[2]) : NULL;
    Tcl_Obj *text = Tcl_NewStringObj(chosen ? "" : "Controls the plugin cartridges.\n", -1);
    for (const subcommand *each = subcommands; each->name; each++)
        if (!chosen || each == chosen)
            Tcl_AppendPrintfToObj(text, COMMAND " %s%s\n    %s\n", each->name, each->arguments,
                                  each->help);
    Tcl_SetObjResult(interp, text);
    return TCL_OK;
}

static int complete(ClientData data, Tcl_Interp *interp, int count, Tcl_Obj *const words[])
{
    call self = {.user = data, .interp = interp, .result = Tcl_NewObj()};
    const subcommand *chosen = count > 3 ? find_subcommand(NULL, words[2]) : NULL;
    for (const subcommand *each = subcommands; count <= 3 && each->name; each++)
        offer(&self, "", each->name);
    if (chosen && chosen->complete) {
        self.count = count - 3;
        self.words = words + 3;
        chosen->complete(&self);
    }
    Tcl_SetObjResult(interp, self.result);
    return TCL_OK;
}

int console_command_create(Tcl_Interp *interp, user_state *user)
{
    Tcl_CreateObjCommand(interp, "::" COMMAND, run, user, NULL);
    Tcl_CreateObjCommand(interp, HELPERS "help", help, user, NULL);
    Tcl_CreateObjCommand(interp, HELPERS "complete", complete, user, NULL);
    /* Asking for the status brings a recording up to the machine's last moment. */
    return Tcl_EvalEx(interp,
                      "set_help_proc " COMMAND " " HELPERS "help\n"
                      "set_tabcompletion_proc " COMMAND " " HELPERS "complete\n"
                      "after quit {catch {" COMMAND " status}}",
                      -1, TCL_EVAL_GLOBAL);
}
