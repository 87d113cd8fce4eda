/* One recording of the cartridges in openMSX, which may span several buses. */
#ifndef HOSTS_OPENMSX_TAKE_H
#define HOSTS_OPENMSX_TAKE_H

#include "hosts/common/files/output_file.h"
#include "hosts/openmsx/rack.h"

/* A path that a later `cd` in the console does not change. The caller frees it. */
char *user_files_absolute(const char *name, msx_error *error);

/* Refuses the cartridges' ROMs, and what is not a file. The caller frees `*path`, also after a
 * failure. */
output_file *user_files_open_recording(const char *name, const rack *devices, char **path,
                                       msx_error *error);

typedef struct take take;

take *take_start(const char *name, const rack *devices, msx_error *error);

/* Goes on with another bus, or with the same one after a jump. NULL lets go of the present one. */
bool take_follow(take *recording, const rack *devices, msx_error *error);

const char *take_path(const take *recording);
/* Whether no time has passed in it. Ask while it follows no bus. */
bool take_is_empty(const take *recording);

/* Both free it. Only a finish that succeeds makes the file. */
bool take_finish(take *recording, msx_error *error);
void take_discard(take *recording);

#endif
