#include "hosts/openmsx/report.h"

#include <string.h>

enum { REGISTERS_PER_ROW = 16 };

static void append(Tcl_Obj *text, const char *more)
{
    Tcl_AppendToObj(text, more, -1);
}

static const char *number_of(const char *voice)
{
    return voice + strcspn(voice, "0123456789");
}

void report_muted(Tcl_Obj *text, const user_state *user)
{
    const msx_voices_extension *voices = user_extension(user, MSX_EXTENSION_VOICES);
    const char *separator = "";
    for (size_t i = 0; voices && i < voices->count; i++) {
        if (!(user->muted >> i & 1))
            continue;
        size_t first = i;
        while (i + 1 < voices->count && (user->muted >> (i + 1) & 1) &&
               strcmp(number_of(voices->names[i + 1]), "1") != 0)
            i++;
        Tcl_AppendPrintfToObj(text, "%s%s", separator, voices->names[first]);
        if (i > first)
            Tcl_AppendPrintfToObj(text, "-%s", number_of(voices->names[i]));
        separator = ",";
    }
    if (!*separator)
        append(text, "none");
}

static void report_ports(Tcl_Obj *text, const msxbus *bus)
{
    for (uint16_t number = 0; number <= UINT8_MAX; number++) {
        const msx_port *port = msxbus_port(bus, number);
        if (!port || !port->status_bits)
            continue;
        uint8_t value = msxbus_peek(bus, number);
        Tcl_AppendPrintfToObj(text, "\nport %02X: %02X", number, value);
        for (int bit = 7; bit >= 0; bit--)
            if ((value >> bit & 1) && port->status_bits[bit])
                Tcl_AppendPrintfToObj(text, " %s", port->status_bits[bit]);
    }
}

static void report_voice(Tcl_Obj *text, const char *name, const msx_voice_state *voice)
{
    Tcl_AppendPrintfToObj(text, "\n%s: key %s", name, voice->key_on ? "on" : "off");
    if (voice->tone >= 0)
        Tcl_AppendPrintfToObj(text, ", tone %d", voice->tone);
    Tcl_AppendPrintfToObj(text, ", %.1f %s", (double)voice->pitch,
                          voice->sampled ? "samples/s" : "Hz");
    Tcl_AppendPrintfToObj(text, ", level %.3f", (double)voice->level);
    if (voice->muted)
        append(text, ", muted");
}

static void report_voices(Tcl_Obj *text, const user_state *user)
{
    const msx_voices_extension *voices = user_extension(user, MSX_EXTENSION_VOICES);
    msx_voice_state states[MSX_MAX_VOICES];
    if (!voices)
        return;
    voices->inspect(msxbus_device_instance(cartridge_device(user->inserted)), msxbus_now(user->bus),
                    states);
    for (size_t i = 0; i < voices->count; i++)
        if (states[i].key_on || states[i].level > 0)
            report_voice(text, voices->names[i], &states[i]);
}

void report_status(Tcl_Obj *text, const user_state *user)
{
    const msx_plugin *plugin = msxbus_device_plugin(cartridge_device(user->inserted));
    msxbus_recorded_device device = cartridge_recorded(user->inserted);
    Tcl_AppendPrintfToObj(text, "%s, version %s", plugin->title, plugin->version);
    for (size_t i = 0; i < device.option_count; i++)
        Tcl_AppendPrintfToObj(text, "\n%s: %s", device.options[i].key, device.options[i].value);
    for (size_t rom = 0; rom < plugin->rom_count; rom++) {
        bool found = false;
        for (size_t i = 0; i < device.option_count; i++)
            found |= strcmp(device.options[i].key, plugin->roms[rom].key) == 0;
        if (!found)
            Tcl_AppendPrintfToObj(text, "\n%s: none", plugin->roms[rom].key);
    }
    report_ports(text, user->bus);
    Tcl_AppendPrintfToObj(text, "\ninterrupt: %s\nrecording: %s\nmuted: ",
                          msxbus_irq(user->bus) ? "asserted" : "released",
                          user->recording ? take_path(user->recording) : "no");
    report_muted(text, user);
    report_voices(text, user);
}

void report_bank(Tcl_Obj *text, const user_state *user, uint32_t bank)
{
    const msx_registers_extension *registers = user_extension(user, MSX_EXTENSION_REGISTERS);
    const msx_instance *instance = msxbus_device_instance(cartridge_device(user->inserted));
    append(text, registers->banks[bank].name);
    for (uint32_t number = 0; number < registers->banks[bank].size; number++) {
        if (number % REGISTERS_PER_ROW == 0)
            Tcl_AppendPrintfToObj(text, "\n%03X:", number);
        Tcl_AppendPrintfToObj(text, " %02X", registers->peek(instance, bank, number));
    }
}
