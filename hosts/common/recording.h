/* The accesses on a bus, written to a file: a VGM file or a trace, as its name says. The name of
 * a sound file or a picture is refused. Errors begin with that name. */
#ifndef HOSTS_COMMON_RECORDING_H
#define HOSTS_COMMON_RECORDING_H

#include "hosts/common/vgm/vgm_recorder.h"

typedef struct recording recording;

/* For a bus that is at its start, and runs on without a jump. */
recording *recording_start(const char *path, const cartridge_set *devices, vgm_labels labels,
                           msx_error *error);

/* For an emulator's bus, which may have run for a while, and may jump or be replaced. It needs a
 * plain file, and keeps the absolute path, so that a later `cd` does no harm. */
recording *recording_start_in_emulator(const char *name, const cartridge_set *devices,
                                       msx_error *error);
/* Goes on with another bus, or with the same one after a jump. NULL lets go of the present one. */
bool recording_follow(recording *self, const cartridge_set *devices, msx_error *error);
/* Whether no time has passed in it. Ask while it follows no bus. */
bool recording_is_empty(const recording *self);

const char *recording_path(const recording *self);

/* The rest take NULL, and then do nothing. */

/* Whether a write has failed already. recording_end says why. */
bool recording_has_failed(const recording *self);
/* Leaves out what comes after the present tick. */
bool recording_end(recording *self, msx_error *error);
/* Ends it, and makes the file appear. */
bool recording_commit(recording *self, msx_error *error);
/* Call it before the bus is destroyed. Without a commit, no file is left. */
void recording_free(recording *self);

#endif
