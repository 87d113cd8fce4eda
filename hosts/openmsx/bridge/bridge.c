/* The Tcl module that openMSX loads: the commands in ::plugin_bridge that bridge.tcl drives. */
#include <stdio.h>
#include <stdlib.h>

#include "hosts/common/message.h"
#include "hosts/openmsx/bridge/pin_devices.h"
#include "hosts/openmsx/bridge/savestate.h"
#include "hosts/openmsx/bridge/slot.h"
#include "hosts/openmsx/console/console.h"

#define NAMESPACE "::plugin_bridge::"

typedef struct bridge {
    Tcl_Interp *interp;
    cartridge_slot slot;
} bridge;

static int status_of(bridge *self, bool succeeded, const msx_error *error)
{
    if (!succeeded)
        Tcl_SetObjResult(self->interp, Tcl_NewStringObj(error->text, -1));
    return succeeded ? TCL_OK : TCL_ERROR;
}

static void pass_notice(void *context, const char *text)
{
    bridge *self = context;
    Tcl_Obj *command[] = {Tcl_NewStringObj(NAMESPACE "tell_once", -1), Tcl_NewStringObj(text, -1)};
    Tcl_EvalObjEx(self->interp, Tcl_NewListObj(2, command), TCL_EVAL_GLOBAL);
}

static int print(bridge *self, Tcl_Obj *text)
{
    (void)self;
    message("moonsound: %s", Tcl_GetString(text));
    return TCL_OK;
}

static int list_ports(bridge *self, Tcl_Obj *unused)
{
    (void)unused;
    Tcl_Obj *ports = Tcl_NewObj();
    for (uint16_t port = 0; port <= UINT8_MAX; port++)
        if (msxbus_port(self->slot.devices.bus, port))
            Tcl_ListObjAppendElement(NULL, ports, Tcl_NewIntObj(port));
    Tcl_SetObjResult(self->interp, ports);
    return TCL_OK;
}

/* The device on this port, if the option `base` can move it. */
static int name_movable(bridge *self, Tcl_Obj *number)
{
    const cartridge_set *devices = &self->slot.devices;
    int port = 0;
    if (Tcl_GetIntFromObj(self->interp, number, &port) != TCL_OK)
        return TCL_ERROR;
    for (size_t i = 0; i < devices->count; i++) {
        const msx_plugin *plugin = devices->cartridges[i]->plugin;
        size_t count = 0;
        const msx_port *ports = cartridge_ports(devices->cartridges[i], &count);
        while (count--)
            if (ports[count].number == port && plugin_takes(plugin, "base"))
                Tcl_SetObjResult(self->interp, Tcl_NewStringObj(plugin->name, -1));
    }
    return TCL_OK;
}

static int insert_extension(bridge *self, Tcl_Obj *ports)
{
    return pin_devices_insert(self->interp, ports);
}

static int start_history(bridge *self, Tcl_Obj *bytes)
{
    Tcl_WideInt limit = 0;
    if (Tcl_GetWideIntFromObj(self->interp, bytes, &limit) != TCL_OK)
        return TCL_ERROR;
    slot_start_history(&self->slot, (uint64_t)limit);
    return TCL_OK;
}

static int has_history(bridge *self, Tcl_Obj *unused)
{
    (void)unused;
    Tcl_SetObjResult(self->interp, Tcl_NewBooleanObj(self->slot.history.latest != NULL));
    return TCL_OK;
}

static int feed_due(bridge *self, Tcl_Obj *unused)
{
    (void)unused;
    slot_feed_due(&self->slot);
    if (!slot_history_is_full(&self->slot))
        return TCL_OK;
    return Tcl_EvalEx(self->interp, NAMESPACE "on_history_full", -1, TCL_EVAL_GLOBAL);
}

static int connect_at_speed(bridge *self, Tcl_Obj *percent)
{
    msx_error error;
    double speed = 0;
    if (Tcl_GetDoubleFromObj(self->interp, percent, &speed) != TCL_OK)
        return TCL_ERROR;
    return status_of(self, slot_connect(&self->slot, speed / 100, &error), &error);
}

static bool store_state(cartridge_slot *slot, msx_error *error)
{
    return savestate_store(slot->emu, slot->devices.bus, error);
}

static void stop_history(cartridge_slot *slot)
{
    history_stop(&slot->history);
}

static void find_beam(cartridge_slot *slot)
{
    emulator_find_beam(slot->emu);
}

static void reset_cartridge(cartridge_slot *slot)
{
    msxbus_reset(slot->devices.bus);
}

static void hide(cartridge_slot *slot)
{
    slot_hide(slot, true);
}

static void show(cartridge_slot *slot)
{
    slot_hide(slot, false);
}

static void spare_media(cartridge_slot *slot)
{
    controls_spare_media(&slot->controls);
}

typedef enum requirement { NOTHING, CARTRIDGE, CONNECTION } requirement;

/* A command has `run`, `attempt` or `act`. */
typedef struct command_info {
    const char *name;
    requirement needs;
    const char *argument; /* NULL if it takes none */
    int (*run)(bridge *self, Tcl_Obj *argument);
    bool (*attempt)(cartridge_slot *slot, msx_error *error);
    void (*act)(cartridge_slot *slot);
} command_info;

static const command_info commands[] = {
    {"print", NOTHING, "text", .run = print},
    {"power_on", NOTHING, .attempt = slot_power_on},
    {"disconnect", NOTHING, .act = slot_disconnect},
    {"find_beam", NOTHING, .act = find_beam},
    {"spare_media", NOTHING, .act = spare_media},
    {"has_history", NOTHING, .run = has_history},
    {"stop_history", NOTHING, .act = stop_history},
    {"start_history", CONNECTION, "bytes", .run = start_history},
    {"seek", CARTRIDGE, .attempt = slot_seek},
    {"store_state", CARTRIDGE, .attempt = store_state},
    {"restore_state", CARTRIDGE, .attempt = slot_restore_state},
    {"ports", CARTRIDGE, .run = list_ports},
    {"movable", CARTRIDGE, "port", .run = name_movable},
    {"insert_extension", CARTRIDGE, "ports", .run = insert_extension},
    {"connect", CARTRIDGE, "percent", .run = connect_at_speed},
    {"reset_cartridge", CARTRIDGE, .act = reset_cartridge},
    {"write_io", CONNECTION, .act = slot_write},
    {"read_io", CONNECTION, .act = slot_read},
    {"mapper_read", CONNECTION, .act = slot_mapper_read},
    {"mapper_written", CONNECTION, .act = slot_mapper_written},
    {"irq_accepted", CONNECTION, .act = slot_irq_accepted},
    {"poll_due", CONNECTION, .act = slot_poll_due},
    {"align_sound", CONNECTION, .act = slot_align_sound},
    {"irq_due", CONNECTION, .act = slot_irq_due},
    {"feed_due", CONNECTION, .run = feed_due},
    {"catch_up", CONNECTION, .act = slot_catch_up},
    {"hide", CONNECTION, .act = hide},
    {"show", CONNECTION, .act = show},
};

/* A process has one openMSX, and that has one interpreter. */
static bridge the_bridge;

static int dispatch(ClientData data, Tcl_Interp *interp, int count, Tcl_Obj *const words[])
{
    const command_info *command = data;
    cartridge_slot *slot = &the_bridge.slot;
    if (count != (command->argument ? 2 : 1)) {
        Tcl_WrongNumArgs(interp, 1, words, command->argument);
        return TCL_ERROR;
    }
    if (command->needs == CONNECTION && !slot->connected)
        return TCL_OK;
    if (command->needs == CARTRIDGE && !slot->devices.bus) {
        Tcl_SetObjResult(interp, Tcl_NewStringObj("there is no cartridge", -1));
        return TCL_ERROR;
    }
    int status = TCL_OK;
    msx_error error;
    if (command->run)
        status = command->run(&the_bridge, words[count - 1]);
    else if (command->attempt)
        status = status_of(&the_bridge, command->attempt(slot, &error), &error);
    else
        command->act(slot);
    return emulator_take_status(slot->emu) == TCL_OK ? status : TCL_ERROR;
}

static void catch_up(void *context)
{
    cartridge_slot *slot = &((bridge *)context)->slot;
    if (slot->connected)
        slot_catch_up(slot);
}

static void unload(ClientData data, Tcl_Interp *interp)
{
    (void)interp;
    cartridge_slot *slot = data;
    emulator_alarm_rang(&slot->irq_alarm);
    emulator_alarm_rang(&slot->feed_alarm);
    emulator_alarm_rang(&slot->poll_alarm);
    slot_empty(slot);
    controls_finish(&slot->controls);
    emulator_destroy(slot->emu);
}

DLLEXPORT int Bridge_Init(Tcl_Interp *interp);

int Bridge_Init(Tcl_Interp *interp)
{
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0))
        return TCL_ERROR;
    emulator *emu = emulator_create(interp);
    if (!emu) {
        Tcl_SetObjResult(interp, Tcl_NewStringObj("out of memory", -1));
        return TCL_ERROR;
    }
    the_bridge = (bridge){
        .interp = interp,
        .slot = {.emu = emu,
                 .controls = {interp, &the_bridge, catch_up, .notice = pass_notice},
                 .ring.emu = emu,
                 .irq_alarm.script = NAMESPACE "irq_due",
                 .poll_alarm.script = NAMESPACE "poll_due",
                 .feed_alarm.script = NAMESPACE "feed_due"},
    };
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        char name[64];
        snprintf(name, sizeof name, NAMESPACE "%s", commands[i].name);
        Tcl_CreateObjCommand(interp, name, dispatch, (ClientData)&commands[i], NULL);
    }
    Tcl_CallWhenDeleted(interp, unload, &the_bridge.slot);
    Tcl_SetVar(interp, NAMESPACE "latch", PIN_LATCH, TCL_GLOBAL_ONLY);
    controls_start(&the_bridge.slot.controls);
    return console_command_create(interp, &the_bridge.slot.controls);
}
