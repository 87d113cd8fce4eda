/* What a job makes: its sound and its recording. Files appear only with outputs_finish. */
#ifndef HOSTS_CLI_OUTPUTS_H
#define HOSTS_CLI_OUTPUTS_H

#include "hosts/cli/machine.h"
#include "hosts/cli/sound/chain.h"
#include "hosts/common/output_file.h"
#include "msxbus/recorder.h"

typedef struct outputs {
    const arguments *given;
    const machine *source;
    sound_chain sound;
    output_file *sound_file, *record_file;
    msxbus_recorder *recorder;
    msx_error error; /* after a failure: a whole message, with the file's name */
} outputs;

/* `made` starts zeroed, and needs outputs_free before the machine goes, even after a failure.
 * `path` is the program's, and `length` may be MSX_NEVER. */
bool outputs_open(outputs *made, const arguments *given, const machine *source, const char *path,
                  msx_ticks length);
bool outputs_write_sound(outputs *made, size_t device, const int16_t *frames, size_t count);
bool outputs_finish_sound(outputs *made);
/* Comes before outputs_finish. Later time is left out of the recording. */
bool outputs_end_recording(outputs *made);
bool outputs_finish(outputs *made);
void outputs_free(outputs *made);

/* After a failure of the sound card: says so, and keeps time without it. */
bool outputs_go_silent(outputs *made, const machine *source);

bool output_replaces_rom(const char *output, const machine *source);

/* Whether the sound or the recording goes to standard output. */
bool outputs_take_standard_output(const arguments *given);

#endif
