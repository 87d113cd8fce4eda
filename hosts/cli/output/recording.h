/* A machine's traffic in a file: a VGM log or a trace, as its name says. */
#ifndef HOSTS_CLI_OUTPUT_RECORDING_H
#define HOSTS_CLI_OUTPUT_RECORDING_H

#include "hosts/cli/output/destination.h"
#include "hosts/common/vgm/vgm_recorder.h"

/* Starts zeroed. */
typedef struct recording {
    const char *path;
    output_file *file;
    msxbus_recorder *trace;
    vgm_recorder *log;
} recording;

bool recording_start(recording *self, const char *path, const machine *source, msx_error *error);
/* Whether a write has failed already. recording_end says why. */
bool recording_has_failed(const recording *self);
/* Ends it at the present tick. The file is then ready to be committed. */
bool recording_end(recording *self, msx_error *error);
/* Comes before the machine goes, even after a failure. */
void recording_free(recording *self);

#endif
