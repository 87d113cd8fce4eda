#include "hosts/openmsx/console/report.h"

#include <string.h>

#include "hosts/player/device_names.h"
#include "hosts/player/voice_states.h"

enum { REGISTERS_PER_ROW = 16 };

static void append(Tcl_Obj *text, const char *more)
{
    Tcl_AppendToObj(text, more, -1);
}

static const char *number_of(const char *voice)
{
    return voice + strcspn(voice, "0123456789");
}

/* Returns whether there are any. */
static bool report_muted_of(Tcl_Obj *text, const controls *user, size_t device, bool follows)
{
    const msx_voices_extension *voices =
        cartridge_extension(user->devices->cartridges[device], MSX_EXTENSION_VOICES);
    device_prefix prefix = device_names_prefix(user->devices->bus, device);
    uint64_t muted = user->muted[device];
    for (size_t i = 0; voices && i < voices->count; i++) {
        if (!(muted >> i & 1))
            continue;
        size_t first = i;
        while (i + 1 < voices->count && (muted >> (i + 1) & 1) &&
               strcmp(number_of(voices->names[i + 1]), "1") != 0)
            i++;
        Tcl_AppendPrintfToObj(text, "%s%s%s", follows ? "," : "", prefix.text,
                              voices->names[first]);
        if (i > first)
            Tcl_AppendPrintfToObj(text, "-%s", number_of(voices->names[i]));
        follows = true;
    }
    return muted != 0;
}

void report_muted(Tcl_Obj *text, const controls *user)
{
    bool any = false;
    for (size_t i = 0; i < user->devices->count; i++)
        any |= report_muted_of(text, user, i, any);
    if (!any)
        append(text, "none");
}

static void report_ports(Tcl_Obj *text, const cartridge_set *devices, size_t device)
{
    size_t count = 0;
    const msx_port *ports = cartridge_ports(devices->cartridges[device], &count);
    for (const msx_port *port = ports; port < ports + count; port++) {
        if (!port->status_bits)
            continue;
        uint8_t value = msxbus_peek(devices->bus, port->number);
        Tcl_AppendPrintfToObj(text, "\nport %02X: %02X", port->number, value);
        for (int bit = 7; bit >= 0; bit--)
            if ((value >> bit & 1) && port->status_bits[bit])
                Tcl_AppendPrintfToObj(text, " %s", port->status_bits[bit]);
    }
}

static void report_voice(Tcl_Obj *text, const char *prefix, const char *name,
                         const msx_voice_state *voice, const msx_tone *tone)
{
    Tcl_AppendPrintfToObj(text, "\n%s%s: key %s", prefix, name, voice->key_on ? "on" : "off");
    if (voice->tone >= 0)
        Tcl_AppendPrintfToObj(text, ", tone %d", voice->tone);
    if (tone) {
        char note[VOICE_NAME_SIZE];
        voice_key_name(tone->is_pitched ? voice_key(voice, tone) : VOICE_NO_PITCH, false, note);
        Tcl_AppendPrintfToObj(text, " (%s%s%s)", tone->name, *note ? ", " : "", note);
    }
    Tcl_AppendPrintfToObj(text, ", %.1f %s", (double)voice->pitch,
                          voice->sampled ? "samples/s" : "Hz");
    Tcl_AppendPrintfToObj(text, ", level %.3f", (double)voice->level);
    if (voice->muted)
        append(text, ", muted");
}

static void report_voices(Tcl_Obj *text, const cartridge_set *devices, size_t device)
{
    const msx_voices_extension *voices =
        cartridge_extension(devices->cartridges[device], MSX_EXTENSION_VOICES);
    msx_voice_state states[MSX_MAX_VOICES];
    size_t count = msxbus_inspect_voices(devices->bus, devices->cartridges[device]->device, states);
    for (size_t i = 0; i < count; i++)
        if (states[i].key_on || states[i].level > 0)
            report_voice(text, device_names_prefix(devices->bus, device).text, voices->names[i],
                         &states[i],
                         device_tone(devices->cartridges[device]->device, states[i].tone));
}

static void report_device(Tcl_Obj *text, const cartridge_set *devices, size_t index)
{
    const msx_plugin *plugin = devices->cartridges[index]->plugin;
    msxbus_recorded_device device = cartridge_recorded(devices->cartridges[index]);
    device_prefix prefix = device_names_prefix(devices->bus, index);
    Tcl_AppendPrintfToObj(text, "%s%s%s, version %s", prefix.text, *prefix.text ? " " : "",
                          plugin->title, plugin->version);
    for (size_t i = 0; i < device.option_count; i++)
        Tcl_AppendPrintfToObj(text, "\n%s: %s", device.options[i].key, device.options[i].value);
    for (size_t rom = 0; rom < plugin->rom_count; rom++)
        if (!cartridge_option(devices->cartridges[index], plugin->roms[rom].key, NULL))
            Tcl_AppendPrintfToObj(text, "\n%s: none", plugin->roms[rom].key);
    report_ports(text, devices, index);
}

void report_status(Tcl_Obj *text, const controls *user)
{
    const cartridge_set *devices = user->devices;
    for (size_t i = 0; i < devices->count; i++) {
        report_device(text, devices, i);
        append(text, devices->count > 1 ? "\n\n" : "\n");
    }
    Tcl_AppendPrintfToObj(text, "interrupt: %s\nrecording: %s\nmuted: ",
                          msxbus_irq(devices->bus) ? "asserted" : "released",
                          user->record ? recording_path(user->record) : "no");
    report_muted(text, user);
    for (size_t i = 0; i < devices->count; i++)
        report_voices(text, devices, i);
}

void report_bank(Tcl_Obj *text, const cartridge_set *devices, size_t device, uint32_t bank)
{
    const msx_registers_extension *registers =
        cartridge_extension(devices->cartridges[device], MSX_EXTENSION_REGISTERS);
    const msx_instance *instance = devices->cartridges[device]->instance;
    append(text, device_names_prefix(devices->bus, device).text);
    append(text, registers->banks[bank].name);
    for (uint32_t number = 0; number < registers->banks[bank].size; number++) {
        if (number % REGISTERS_PER_ROW == 0)
            Tcl_AppendPrintfToObj(text, "\n%03X:", number);
        Tcl_AppendPrintfToObj(text, " %02X", registers->peek(instance, bank, number));
    }
}

void report_warnings(Tcl_Obj *text, const controls *user)
{
    for (size_t i = 0; i < user->warnings.count; i++) {
        const logged_warning *entry = &user->warnings.entries[i];
        Tcl_AppendPrintfToObj(text, "%sPC %04Xh: %s%s", i ? "\n" : "", (unsigned)entry->place,
                              entry->text, warning_repeats(entry).text);
    }
}
