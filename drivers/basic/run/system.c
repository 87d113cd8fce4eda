/* The rest of the MSX as a listing sees it: memory that only stores, the VDP's registers, TIME. */
#include <stdio.h>

#include "drivers/basic/run/machine.h"

enum {
    BIOS_COUNTRY = 0x2B, /* bit 7: 50 Hz */
    BIOS_GENERATION = 0x2D,
    FIRST_RAM = 0x8000,
    JIFFY = 0xFC9E, /* where TIME is kept */
    INTERRUPT_HOOK = 0xFD9A,
    Z80_RETURN = 0xC9,
    VDP_MODE = 10,
    VDP_MODE_50_HERTZ = 2,
};

void system_power_on(basic *machine)
{
    machine->memory[BIOS_COUNTRY] = 0x91;
    machine->memory[BIOS_GENERATION] = 1; /* MSX2 */
    machine->vdp[VDP_MODE] = VDP_MODE_50_HERTZ;
    machine->memory[INTERRUPT_HOOK] = Z80_RETURN;
}

/* From the device that interrupts now if `up`, or else from one that is going to. */
static const char *irq_remedy(const msxbus *bus, bool up)
{
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        const msxbus_device *device = msxbus_device_at(bus, i);
        const msx_plugin *plugin = msxbus_device_plugin(device);
        const msx_instance *instance = msxbus_device_instance(device);
        const msx_irq_advice_extension *advice =
            msxbus_device_extension(device, MSX_EXTENSION_IRQ_ADVICE);
        if (advice && (up ? plugin->irq(instance, msxbus_now(bus))
                          : plugin->next_irq_change(instance, msxbus_now(bus)) != MSX_NEVER))
            return advice->remedy;
    }
    return "keep the timer from raising its flag";
}

void system_check_interrupt(basic *machine, bool end)
{
    const driver_host *host = machine->host;
    if (!host->warn)
        return;
    bool up = msxbus_irq(machine->bus), was_frozen = machine->frozen;
    machine->frozen = machine->memory[INTERRUPT_HOOK] == Z80_RETURN &&
                      (up || (end && msxbus_next_irq_change(machine->bus) != MSX_NEVER));
    if (!machine->frozen || was_frozen)
        return;
    char remedy[200];
    snprintf(remedy, sizeof remedy, "%.150s, or first hook a handler at FD9Ah",
             irq_remedy(machine->bus, up));
    host->warn(
        host->warn_context,
        &(msx_warning){
            &driver_timer_irq_tag, 0, msxbus_now(machine->bus),
            line_number_at(machine, machine->statement),
            up ? "a timer's flag rises with no interrupt handler hooked, which freezes a real MSX"
               : "the program ends with a timer running and no interrupt handler hooked, which "
                 "freezes a real MSX",
            remedy});
}

static basic_error find_byte(basic *machine, unsigned token, const value *given, uint8_t **byte)
{
    uint16_t address;
    TRY(to_word(machine, given, &address));
    if (token == TOKEN_VDP)
        *byte = &machine->vdp[address % sizeof machine->vdp];
    else
        *byte = &machine->memory[address];
    if (token != TOKEN_VDP && address / 2 == JIFFY / 2)
        **byte = (uint8_t)(read_time(machine) >> 8 * (address % 2));
    return BASIC_OK;
}

basic_error system_function(basic *machine, unsigned token, arguments given, value *result)
{
    const basic_variables *variables = &machine->variables;
    uint8_t *byte;
    if (token == TOKEN_TIME) {
        *result = integer_value(read_time(machine));
    } else if (token == TOKEN_ERR || token == TOKEN_ERL) {
        *result =
            integer_value((int32_t)(token == TOKEN_ERR ? machine->trap.error : machine->trap.line));
    } else if (token == TOKEN_FRE) {
        int32_t room = free_memory(machine); /* below 0 for a program too large for an MSX */
        *result = integer_value(is_string(given.at)
                                    ? (int32_t)(variables->string_space - variables->string_bytes)
                                    : (room > 0 ? room : 0));
    } else {
        TRY(find_byte(machine, token, given.at, &byte));
        *result = integer_value(*byte);
    }
    return BASIC_OK;
}

basic_error system_statement(basic *machine, unsigned token, arguments given, value *result)
{
    (void)result;
    if (token == TOKEN_TIME) {
        uint16_t time;
        TRY(to_word(machine, given.at, &time));
        set_time(machine, time);
        return BASIC_OK;
    }
    uint8_t *byte;
    unsigned stored;
    TRY(find_byte(machine, token, given.at, &byte));
    TRY(to_byte(machine, &given.at[1], 0, &stored));
    if (token == TOKEN_VDP || byte >= machine->memory + FIRST_RAM) {
        machine->changes += *byte != stored;
        *byte = (uint8_t)stored;
    }
    set_frame_rate(machine, !(machine->vdp[VDP_MODE] & VDP_MODE_50_HERTZ));
    return BASIC_OK;
}
