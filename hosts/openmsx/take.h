/* One recording of the cartridges in openMSX, which may span several buses. */
#ifndef HOSTS_OPENMSX_TAKE_H
#define HOSTS_OPENMSX_TAKE_H

#include "hosts/openmsx/rack.h"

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
