/* What a job makes: sound, stems, a timeline and recordings. Files appear only with outputs_finish.
 */
#ifndef HOSTS_CLI_OUTPUT_OUTPUTS_H
#define HOSTS_CLI_OUTPUT_OUTPUTS_H

#include "hosts/cli/output/recording.h"
#include "hosts/cli/output/stems.h"
#include "hosts/cli/output/timeline.h"

typedef struct outputs {
    const arguments *given;
    const machine *source;
    sound_chain sound;
    timeline *chart;
    output_file *file; /* of the sound or the chart */
    recording rendered_log, record;
    stems *stems;
    msx_error error; /* after a failure: a whole message, with the file's name */
} outputs;

/* `made` starts zeroed, and needs outputs_free before the machine goes, even after a failure.
 * `length` may be MSX_NEVER. */
bool outputs_open(outputs *made, const arguments *given, const machine *source, msx_ticks length);
bool outputs_write_sound(outputs *made, size_t source, const int16_t *frames, size_t count);
/* Completes all that follows the sound, with its ring-out: all but --record. */
bool outputs_finish_sound(outputs *made);
/* Comes before outputs_finish. Later time is left out of the recording. */
bool outputs_end_recording(outputs *made);
bool outputs_finish(outputs *made);
void outputs_free(outputs *made);

/* After a failure of the sound card: says so, and keeps time without it. */
bool outputs_go_silent(outputs *made);

/* Whether the sound or the recording goes to standard output. */
bool outputs_take_standard_output(const arguments *given);

#endif
