#include "hosts/openmsx/console/console.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hosts/common/files/output_file.h"
#include "hosts/openmsx/console/controls.h"
#include "hosts/openmsx/console/report.h"
#include "hosts/player/device_names.h"
#include "util/error.h"

typedef struct call {
    controls *user;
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

/* --- registers */

/* A cursor over the banks of all devices that have this name, or over all if it is NULL. */
typedef struct bank_search {
    const cartridge_set *devices;
    const char *name;
    size_t device;
    uint32_t next, bank;
    const msx_registers_extension *registers;
} bank_search;

static bool find_next(bank_search *search)
{
    const cartridge_set *devices = search->devices;
    for (; search->device < devices->count; search->device++, search->next = 0) {
        search->registers =
            cartridge_extension(devices->cartridges[search->device], MSX_EXTENSION_REGISTERS);
        const char *name =
            search->name ? device_names_strip(devices->bus, search->device, search->name) : "";
        while (name && search->registers && search->next < search->registers->bank_count) {
            search->bank = search->next++;
            if (!search->name || strcmp(name, search->registers->banks[search->bank].name) == 0)
                return true;
        }
    }
    return false;
}

static void offer_matches(call *self, const char *name)
{
    for (bank_search at = {.devices = self->user->devices, .name = name}; find_next(&at);)
        offer(self, device_names_prefix(at.devices->bus, at.device).text,
              at.registers->banks[at.bank].name);
}

static void console_offer_banks(call *self)
{
    if (self->count == 1)
        offer_matches(self, NULL);
}

static bool show_register(call *self, bank_search found)
{
    bank_search other = found;
    if (find_next(&other)) {
        offer_matches(self, found.name);
        return error_set(&self->error, "several devices have a bank '%s'; choose from %s",
                         found.name, Tcl_GetString(self->result));
    }
    Tcl_WideInt number = 0;
    uint32_t size = found.registers->banks[found.bank].size;
    if (Tcl_GetWideIntFromObj(NULL, self->words[1], &number) != TCL_OK || number < 0 ||
        number >= size)
        return error_set(&self->error, "there is no register '%s'; choose from 0 to 0x%X",
                         Tcl_GetString(self->words[1]), size - 1);
    const msx_instance *instance = found.devices->cartridges[found.device]->instance;
    Tcl_SetIntObj(self->result, found.registers->peek(instance, found.bank, (uint32_t)number));
    return true;
}

static bool console_registers(call *self)
{
    if (!need_cartridge(self))
        return false;
    bank_search at = {.devices = self->user->devices,
                      .name = self->count ? Tcl_GetString(self->words[0]) : NULL};
    bool shown = false;
    for (; find_next(&at); shown = true) {
        if (self->count == 2)
            return show_register(self, at);
        Tcl_AppendToObj(self->result, shown ? "\n" : "", -1);
        report_bank(self->result, at.devices, at.device, at.bank);
    }
    if (shown)
        return true;
    offer_matches(self, NULL);
    if (!*Tcl_GetString(self->result))
        return error_set(&self->error, "no device's plugin has the extension %s",
                         MSX_EXTENSION_REGISTERS);
    return error_set(&self->error, "there is no bank '%s'; choose from %s", at.name,
                     Tcl_GetString(self->result));
}

/* --- mute, unmute and solo */

static void offer_after(call *self, Tcl_Obj *list, const char *prefix,
                        const msx_voices_extension *voices)
{
    Tcl_Obj *start = Tcl_ObjPrintf("%s%s", Tcl_GetString(list), prefix);
    Tcl_IncrRefCount(start);
    for (size_t i = 0; i <= voices->count; i++)
        offer(self, Tcl_GetString(start), i < voices->count ? voices->names[i] : "all");
    Tcl_DecrRefCount(start);
}

/* A list is completed after its last comma. */
static void console_offer_voices(call *self)
{
    const cartridge_set *devices = self->user->devices;
    const char *typed = Tcl_GetString(self->words[self->count - 1]), *comma = strrchr(typed, ',');
    Tcl_Obj *list = Tcl_NewStringObj(typed, comma ? (int)(comma + 1 - typed) : 0);
    Tcl_IncrRefCount(list);
    for (size_t i = 0; i < devices->count; i++) {
        const msx_voices_extension *voices =
            cartridge_extension(devices->cartridges[i], MSX_EXTENSION_VOICES);
        if (voices)
            offer_after(self, list, "", voices);
        if (voices && devices->count > 1)
            offer_after(self, list, device_names_prefix(devices->bus, i).text, voices);
    }
    Tcl_DecrRefCount(list);
}

static bool find_voices(const msxbus *bus, const char *list, uint64_t *sets, msx_error *error)
{
    char *copy = strdup(list), *rest = copy;
    bool good = copy || error_set(error, "out of memory");
    while (good && rest)
        good = device_names_find_voices(bus, strsep(&rest, ","), sets, error);
    free(copy);
    return good;
}

typedef enum muting { MUTE, UNMUTE, SOLO } muting;

static bool change_muting(call *self, muting change)
{
    const cartridge_set *devices = self->user->devices;
    uint64_t named[MSXBUS_MAX_DEVICES] = {0};
    if (!need_cartridge(self))
        return false;
    for (int i = 0; i < self->count; i++)
        if (!find_voices(devices->bus, Tcl_GetString(self->words[i]), named, &self->error))
            return false;
    for (size_t i = 0; i < devices->count; i++) {
        const msx_voices_extension *voices =
            cartridge_extension(devices->cartridges[i], MSX_EXTENSION_VOICES);
        uint64_t *muted = &self->user->muted[i];
        if (change == MUTE)
            *muted |= named[i];
        else if (change == SOLO)
            *muted = voices ? voice_list_all(voices) & ~named[i] : 0;
        else
            *muted = self->count ? *muted & ~named[i] : 0;
    }
    cartridge_set_mute(devices, self->user->muted);
    report_muted(self->result, self->user);
    return true;
}

static bool console_mute(call *self)
{
    return change_muting(self, MUTE);
}

static bool console_unmute(call *self)
{
    return change_muting(self, UNMUTE);
}

static bool console_solo(call *self)
{
    return change_muting(self, SOLO);
}

/* --- status, record and warnings */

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
    controls *user = self->user;
    if (user->record)
        return error_set(&self->error, "already recording to %s; stop that first",
                         recording_path(user->record));
    if (!need_cartridge(self))
        return false;
    Tcl_DString buffer;
    const char *name = Tcl_TranslateFileName(self->interp, Tcl_GetString(self->words[1]), &buffer);
    if (!name)
        return error_set(&self->error, "%s", Tcl_GetStringResult(self->interp));
    if (controls_has_inserted(user, name))
        output_refuse_input(name, &self->error);
    else
        user->record = recording_start_in_emulator(name, user->devices, &self->error);
    Tcl_DStringFree(&buffer);
    if (user->record)
        Tcl_AppendPrintfToObj(self->result, "Recording to %s", recording_path(user->record));
    return user->record != NULL;
}

static bool stop_recording(call *self)
{
    if (!self->user->record)
        return error_set(&self->error, "nothing is being recorded");
    Tcl_AppendPrintfToObj(self->result, "Wrote %s", recording_path(self->user->record));
    return controls_stop_recording(self->user, &self->error);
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
    controls *user = self->user;
    const char *word = self->count ? Tcl_GetString(self->words[0]) : NULL;
    if (word && strcmp(word, "on") != 0 && strcmp(word, "off") != 0)
        return error_set(&self->error, "usage: " COMMAND " warnings [on | off]");
    if (word)
        user->warnings_off = strcmp(word, "off") == 0;
    warning_watch_set(&user->watch, user->devices->bus, !user->warnings_off);
    if (word)
        user->warnings.count = 0;
    report_warnings(self->result, user);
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
     "Writes the port accesses as a trace, or as a log if FILE ends in .vgm or .vgz.", 1, 2, record,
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
    self.user->catch_up(self.user->context);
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

int console_command_create(Tcl_Interp *interp, controls *user)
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
