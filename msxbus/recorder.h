/* Writes a bus's traffic as a trace that replays to the same sound. Reads become checked reads. */
#ifndef MSXBUS_RECORDER_H
#define MSXBUS_RECORDER_H

#include <stdio.h>

#include "msxbus/msxbus.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The comments around the writes that set up a recording in mid-run. Those take no time, so their
 * timing is not the program's fault. */
#define MSXBUS_RECREATION_BEGINS "# The state so far."
#define MSXBUS_RECREATION_ENDS "# The program goes on."

typedef struct msxbus_recorder msxbus_recorder;

/* What a replay needs to make a device again. A ROM is an option whose value is its file. */
typedef struct msxbus_recorded_device {
    const char *name;
    const msx_option *options;
    size_t option_count;
} msxbus_recorded_device;

/* Starts recording at the bus's present tick, which is tick 0 of the trace. The caller owns `file`.
 * Returns NULL, with the error set, if it cannot.
 * An option value that holds a blank, '#', '"' or a control character is written in double quotes,
 * with \", \\ and \xHH as escapes. */
msxbus_recorder *msxbus_recorder_start(msxbus *bus, FILE *file,
                                       const msxbus_recorded_device *devices, size_t device_count,
                                       msx_error *error);

/* Records a bus that may have run for a while. The recorder's own bus, with fresh devices of the
 * same kinds, stands in for the replay: it is given the source's registers and sample RAM, and then
 * its traffic. A read is checked only in the bits on which the two agree, so every check will pass.
 * NULL lets go of the source, which must happen before that is destroyed or its time jumps. The
 * next source then follows a reset. */
bool msxbus_recorder_mirror(msxbus_recorder *recorder, msxbus *source, msx_error *error);

/* Ends the trace at the bus's present tick and frees the recorder. False if any write failed. */
bool msxbus_recorder_finish(msxbus_recorder *recorder, msx_error *error);

#ifdef __cplusplus
}
#endif

#endif
