#include "hosts/openmsx/console.h"

#include <stdio.h>
#include <string.h>

#include "hosts/common/voice_list.h"
#include "hosts/openmsx/report.h"
#include "hosts/openmsx/watch.h"
#include "msxbus/error.h"

#define COMMAND "moonsound"
#define HELPERS "::moonsound_console::"

/* One use of a subcommand. */
typedef struct call {
    user_state *user;
    Tcl_Interp *interp;
    int count; /* of the words after the subcommand */
    Tcl_Obj *const *words;
    Tcl_Obj *result;
    msx_error error;
} call;

static bool need_cartridge(call *self)
{
    return self->user->bus || msxbus_fail(&self->error, "the cartridge is not inserted");
}

static const void *need_extension(call *self, const char *name)
{
    const void *table = user_extension(self->user, name);
    if (need_cartridge(self) && !table)
        msxbus_fail(&self->error, "this cartridge's plugin lacks the extension %s", name);
    return table;
}

static void offer(call *self, const char *word)
{
    Tcl_ListObjAppendElement(NULL, self->result, Tcl_NewStringObj(word, -1));
}

static bool show_status(call *self)
{
    if (!need_cartridge(self))
        return false;
    report_status(self->result, self->user);
    return true;
}

static bool show_register(call *self, const msx_registers_extension *registers, uint32_t bank)
{
    Tcl_WideInt number = 0;
    uint32_t size = registers->banks[bank].size;
    if (Tcl_GetWideIntFromObj(NULL, self->words[1], &number) != TCL_OK || number < 0 ||
        number >= size)
        return msxbus_fail(&self->error, "there is no register '%s'; choose from 0 to 0x%X",
                           Tcl_GetString(self->words[1]), size - 1);
    const msx_instance *instance = msxbus_device_instance(cartridge_device(self->user->inserted));
    Tcl_SetIntObj(self->result, registers->peek(instance, bank, (uint32_t)number));
    return true;
}

static void offer_banks(call *self)
{
    const msx_registers_extension *registers = user_extension(self->user, MSX_EXTENSION_REGISTERS);
    for (size_t i = 0; registers && self->count == 1 && i < registers->bank_count; i++)
        offer(self, registers->banks[i].name);
}

static bool show_registers(call *self)
{
    const msx_registers_extension *registers = need_extension(self, MSX_EXTENSION_REGISTERS);
    if (!registers)
        return false;
    bool shown = false;
    for (uint32_t bank = 0; bank < registers->bank_count; bank++) {
        if (self->count && strcmp(Tcl_GetString(self->words[0]), registers->banks[bank].name) != 0)
            continue;
        if (self->count == 2)
            return show_register(self, registers, bank);
        Tcl_AppendToObj(self->result, shown ? "\n" : "", -1);
        report_bank(self->result, self->user, bank);
        shown = true;
    }
    if (shown || !self->count)
        return true;
    self->count = 1;
    offer_banks(self);
    return msxbus_fail(&self->error, "there is no bank '%s'; choose from %s",
                       Tcl_GetString(self->words[0]), Tcl_GetString(self->result));
}

/* A list is completed after its last comma. */
static void offer_voices(call *self)
{
    const msx_voices_extension *voices = user_extension(self->user, MSX_EXTENSION_VOICES);
    const char *typed = Tcl_GetString(self->words[self->count - 1]), *comma = strrchr(typed, ',');
    for (size_t i = 0; voices && i <= voices->count; i++) {
        Tcl_Obj *word = Tcl_NewStringObj(typed, comma ? (int)(comma + 1 - typed) : 0);
        Tcl_AppendToObj(word, i < voices->count ? voices->names[i] : "all", -1);
        Tcl_ListObjAppendElement(NULL, self->result, word);
    }
}

typedef enum muting { MUTE, UNMUTE, SOLO } muting;

static bool change_muting(call *self, muting change)
{
    const msx_voices_extension *voices = need_extension(self, MSX_EXTENSION_VOICES);
    if (!voices)
        return false;
    uint64_t named = 0, *muted = &self->user->muted;
    for (int i = 0; i < self->count; i++)
        if (!voice_list_parse(voices, Tcl_GetString(self->words[i]), &named, &self->error))
            return false;
    if (change == MUTE)
        *muted |= named;
    else if (change == SOLO)
        *muted = voice_list_all(voices) & ~named;
    else
        *muted = self->count ? *muted & ~named : 0;
    user_apply_muting(self->user);
    report_muted(self->result, self->user);
    return true;
}

static bool mute(call *self)
{
    return change_muting(self, MUTE);
}

static bool unmute(call *self)
{
    return change_muting(self, UNMUTE);
}

static bool solo(call *self)
{
    return change_muting(self, SOLO);
}

static bool start_recording(call *self)
{
    user_state *user = self->user;
    if (user->recording)
        return msxbus_fail(&self->error, "already recording to %s; stop that first",
                           take_path(user->recording));
    if (!need_cartridge(self))
        return false;
    Tcl_DString buffer;
    const char *name = Tcl_TranslateFileName(self->interp, Tcl_GetString(self->words[1]), &buffer);
    if (!name)
        return msxbus_fail(&self->error, "%s", Tcl_GetStringResult(self->interp));
    user->recording = take_start(name, user->bus, user->inserted, &self->error);
    Tcl_DStringFree(&buffer);
    if (user->recording)
        Tcl_AppendPrintfToObj(self->result, "Recording to %s", take_path(user->recording));
    return user->recording != NULL;
}

static bool stop_recording(call *self)
{
    take *recording = self->user->recording;
    if (!recording)
        return msxbus_fail(&self->error, "nothing is being recorded");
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
    return msxbus_fail(&self->error, "usage: " COMMAND " record start FILE | stop");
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
        return msxbus_fail(&self->error, "usage: " COMMAND " warnings [on | off]");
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
    {"status", "", "Shows the options, the status port and the voices that sound.", 0, 0,
     show_status, NULL},
    {"registers", " [BANK [NUMBER]]", "Shows registers in hex, or returns one, such as 0x20.", 0, 2,
     show_registers, offer_banks},
    {"mute", " [VOICES]",
     "Silences voices, such as fm1,wave7-12 or fm. Returns all that are muted.", 0, MSX_MAX_VOICES,
     mute, offer_voices},
    {"unmute", " [VOICES]", "Lets these voices, or all, be heard again.", 0, MSX_MAX_VOICES, unmute,
     offer_voices},
    {"solo", " VOICES", "Silences all but these voices.", 1, MSX_MAX_VOICES, solo, offer_voices},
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
    self.user->services.present_bus(self.user->services.context);
    bool done =
        self.count >= chosen->least && self.count <= chosen->most
            ? chosen->run(&self)
            : msxbus_fail(&self.error, "usage: " COMMAND " %s%s", chosen->name, chosen->arguments);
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
    Tcl_Obj *text = Tcl_NewStringObj(chosen ? "" : "Controls the plugin cartridge.\n", -1);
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
        offer(&self, each->name);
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
