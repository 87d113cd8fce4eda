/* The subcommand `registers`. */
#include <string.h>

#include "hosts/openmsx/console/console_call.h"
#include "hosts/openmsx/console/report.h"
#include "hosts/player/device_names.h"

/* A cursor over the banks of all devices that have this name, or over all if it is NULL. */
typedef struct bank_search {
    const rack *devices;
    const char *name;
    size_t device;
    uint32_t next, bank;
    const msx_registers_extension *registers;
} bank_search;

static bool find_next(bank_search *search)
{
    const rack *devices = search->devices;
    for (; search->device < devices->count; search->device++, search->next = 0) {
        search->registers = rack_extension(devices, search->device, MSX_EXTENSION_REGISTERS);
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

void console_offer_banks(call *self)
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
    const msx_instance *instance = rack_instance(found.devices, found.device);
    Tcl_SetIntObj(self->result, found.registers->peek(instance, found.bank, (uint32_t)number));
    return true;
}

bool console_registers(call *self)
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
