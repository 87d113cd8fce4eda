#include "hosts/cli/output/outputs.h"

#include <string.h>
#include <unistd.h>

#include "hosts/common/files/output_file.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "util/error.h"

static bool is_standard_output(const char *path)
{
    return path && (strcmp(path, "-") == 0 || outputs_collide(path, "-"));
}

bool outputs_take_standard_output(const arguments *given)
{
    return is_standard_output(given->output) || is_standard_output(given->record);
}

static bool open_chain(outputs *made, sound_setup setup)
{
    const sound_plan plan = machine_sound_plan(made->source, made->given->rate);
    return sound_chain_open(&made->sound, &plan, setup, &made->error) ||
           destination_blame(made->given->output, &made->error);
}

bool outputs_go_silent(outputs *made)
{
    message("%s; going on without sound", made->error.text);
    sound_chain_free(&made->sound);
    return open_chain(made, (sound_setup){.format = SOUND_NONE});
}

static bool open_sound_card(outputs *made, sound_setup setup)
{
    setup.format = SOUND_CARD;
    setup.interactive = made->given->action == ACTION_BASIC;
    return open_chain(made, setup) || (setup.interactive && outputs_go_silent(made));
}

static bool open_sound_file(outputs *made, sound_setup setup)
{
    const char *output = made->given->output;
    if (!sound_format_for(output, &setup.format, &made->error))
        return destination_blame(output, &made->error);
    made->file = destination_open(output, made->source, &made->error);
    if (!made->file)
        return false;
    setup.file = output_file_stream(made->file);
    if (!isatty(fileno(setup.file)))
        return open_chain(made, setup);
    error_set(&made->error, "this is a terminal; send the sound to a pipe or a file");
    return destination_blame(output, &made->error);
}

static bool open_timeline(outputs *made)
{
    made->file = destination_open(made->given->output, made->source, &made->error);
    if (!made->file)
        return false;
    made->chart = timeline_open(made->source->bus, &made->error);
    return made->chart || destination_blame(made->given->output, &made->error);
}

static bool open_main_output(outputs *made, sound_setup setup)
{
    const arguments *given = made->given;
    if (given->action == ACTION_PLAY || given->action == ACTION_BASIC)
        return open_sound_card(made, setup);
    if (!given->output)
        return true;
    if (vgm_recorder_wanted(given->output))
        return recording_start(&made->rendered_log, given->output, made->source, &made->error);
    return arguments_want_timeline(given) ? open_timeline(made) : open_sound_file(made, setup);
}

static bool open_recording(outputs *made)
{
    const arguments *given = made->given;
    if (!given->output || !outputs_collide(given->output, given->record))
        return recording_start(&made->record, given->record, made->source, &made->error);
    error_set(&made->error, "-o and --record both write to this; give each its own");
    return destination_blame(given->record, &made->error);
}

bool outputs_open(outputs *made, const arguments *given, const machine *source, msx_ticks length)
{
    made->given = given;
    made->source = source;
    const sound_setup setup = {.seconds = length == MSX_NEVER ? 0 : machine_seconds(source, length),
                               .interrupted = &interrupt_signal};
    /* The stems' folder comes first, since the other files may go into it. */
    if (given->stems)
        made->stems = stems_open(given, source, setup, &made->error);
    return (!given->stems || made->stems) && open_main_output(made, setup) &&
           (!given->record || open_recording(made));
}

bool outputs_write_sound(outputs *made, size_t source, const int16_t *frames, size_t count)
{
    if (made->chart)
        timeline_sample(made->chart);
    return stems_follow(made->stems) &&
           (sound_chain_write(&made->sound, source, frames, count, &made->error) ||
            destination_blame(made->given->output, &made->error));
}

bool outputs_finish_sound(outputs *made)
{
    if (made->chart)
        timeline_write(made->chart, machine_title(made->source), output_file_stream(made->file));
    double seconds = machine_seconds(made->source, msxbus_now(made->source->bus));
    return recording_end(&made->rendered_log, &made->error) && stems_finish(made->stems) &&
           (sound_chain_finish(&made->sound, seconds, &made->error) ||
            destination_blame(made->given->output, &made->error));
}

bool outputs_end_recording(outputs *made)
{
    return recording_end(&made->record, &made->error);
}

bool outputs_finish(outputs *made)
{
    return destination_commit(&made->file, &made->error) &&
           destination_commit(&made->rendered_log.file, &made->error) &&
           destination_commit(&made->record.file, &made->error) && stems_commit(made->stems);
}

void outputs_free(outputs *made)
{
    sound_chain_free(&made->sound);
    timeline_close(made->chart);
    output_file_discard(made->file);
    recording_free(&made->rendered_log);
    recording_free(&made->record);
    stems_free(made->stems);
}
