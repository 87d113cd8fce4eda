#include "hosts/cli/outputs.h"

#include <string.h>
#include <unistd.h>

#include "hosts/cli/interrupt.h"
#include "hosts/cli/same_file.h"
#include "hosts/common/message.h"
#include "msxbus/error.h"

static bool is_standard_output(const char *path)
{
    return path && (strcmp(path, "-") == 0 || outputs_collide(path, "-"));
}

bool outputs_take_standard_output(const arguments *given)
{
    return is_standard_output(given->output) || is_standard_output(given->record);
}

/* Puts the output's name before the error. The sound card has none. */
static bool blame(outputs *made, const char *path)
{
    msx_error cause = made->error;
    const char *name = !path ? "moonsound" : strcmp(path, "-") == 0 ? "standard output" : path;
    return msxbus_fail(&made->error, "%s: %s", name, cause.text);
}

static bool replaces_rom(const char *output, const cartridge *inserted)
{
    const msx_plugin *plugin = msxbus_device_plugin(cartridge_device(inserted));
    msxbus_recorded_device device = cartridge_recorded(inserted);
    for (size_t i = 0; i < device.option_count; i++)
        if (plugin_has_rom(plugin, device.options[i].key) &&
            output_replaces_input(output, device.options[i].value))
            return true;
    return false;
}

bool output_replaces_rom(const char *output, const machine *source)
{
    for (size_t i = 0; i < source->count; i++)
        if (replaces_rom(output, source->cartridges[i]))
            return true;
    return false;
}

static output_file *open_file(outputs *made, const char *output, const machine *source,
                              const char *path)
{
    if (!output_replaces_input(output, path) && !output_replaces_rom(output, source))
        return output_file_open(output, &made->error);
    msxbus_fail(&made->error, "this is also an input, and would be lost; choose another name");
    blame(made, output);
    return NULL;
}

static bool open_chain(outputs *made, const machine *source, sound_setup setup)
{
    const sound_plan plan = machine_sound_plan(source, made->given->rate);
    return sound_chain_open(&made->sound, &plan, setup, &made->error) ||
           blame(made, made->given->output);
}

bool outputs_go_silent(outputs *made, const machine *source)
{
    message("%s; going on without sound", made->error.text);
    sound_chain_free(&made->sound);
    return open_chain(made, source, (sound_setup){.format = SOUND_NONE});
}

static bool open_sound(outputs *made, const machine *source, const char *path, msx_ticks length)
{
    const char *output = made->given->output;
    sound_setup setup = {SOUND_CARD, .interrupted = &interrupt_signal};
    if (length != MSX_NEVER)
        setup.seconds = machine_seconds(source, length);
    if (output) {
        if (!sound_format_for(output, &setup.format, &made->error))
            return blame(made, output);
        made->sound_file = open_file(made, output, source, path);
        if (!made->sound_file)
            return false;
        setup.file = output_file_stream(made->sound_file);
        if (isatty(fileno(setup.file)))
            return msxbus_fail(&made->error,
                               "this is a terminal; send the sound to a pipe or a file") ||
                   blame(made, output);
    }
    setup.interactive = made->given->action == ACTION_BASIC;
    return open_chain(made, source, setup) ||
           (setup.interactive && outputs_go_silent(made, source));
}

static bool open_recording(outputs *made, const machine *source, const char *path)
{
    const arguments *given = made->given;
    if (given->output && outputs_collide(given->output, given->record))
        return msxbus_fail(&made->error, "-o and --record both write to this; give each its own") ||
               blame(made, given->record);
    made->record_file = open_file(made, given->record, source, path);
    if (!made->record_file)
        return false;
    msxbus_recorded_device devices[MSXBUS_MAX_DEVICES];
    bool patched = false;
    for (size_t i = 0; i < source->count; i++) {
        devices[i] = cartridge_recorded(source->cartridges[i]);
        patched |= cartridge_is_patched(source->cartridges[i]);
    }
    if (patched)
        message(
            "%s: the trace lacks the ROM data that the program brings; record a .vgm to keep it",
            given->record);
    made->recorder = msxbus_recorder_start(source->bus, output_file_stream(made->record_file),
                                           devices, source->count, &made->error);
    return made->recorder || blame(made, given->record);
}

bool outputs_open(outputs *made, const arguments *given, const machine *source, const char *path,
                  msx_ticks length)
{
    made->given = given;
    made->source = source;
    return (given->action == ACTION_RUN || open_sound(made, source, path, length)) &&
           (!given->record || open_recording(made, source, path));
}

bool outputs_write_sound(outputs *made, size_t device, const int16_t *frames, size_t count)
{
    return sound_chain_write(&made->sound, device, frames, count, &made->error) ||
           blame(made, made->given->output);
}

bool outputs_finish_sound(outputs *made)
{
    double seconds = machine_seconds(made->source, msxbus_now(made->source->bus));
    return sound_chain_finish(&made->sound, seconds, &made->error) ||
           blame(made, made->given->output);
}

static bool commit(output_file **file, msx_error *error)
{
    output_file *closing = *file;
    *file = NULL;
    return !closing || output_file_commit(closing, error);
}

bool outputs_end_recording(outputs *made)
{
    msxbus_recorder *recorder = made->recorder;
    made->recorder = NULL;
    return !recorder || msxbus_recorder_finish(recorder, &made->error) ||
           blame(made, made->given->record);
}

bool outputs_finish(outputs *made)
{
    return commit(&made->sound_file, &made->error) && commit(&made->record_file, &made->error);
}

void outputs_free(outputs *made)
{
    sound_chain_free(&made->sound);
    if (made->recorder)
        msxbus_recorder_finish(made->recorder, NULL);
    if (made->sound_file)
        output_file_discard(made->sound_file);
    if (made->record_file)
        output_file_discard(made->record_file);
}
