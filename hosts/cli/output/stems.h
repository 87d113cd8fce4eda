/* A WAV file for each voice that sounds. Each comes from a twin of its device, on which that voice
 * alone is heard, and which is given all of the program's accesses. */
#ifndef HOSTS_CLI_OUTPUT_STEMS_H
#define HOSTS_CLI_OUTPUT_STEMS_H

#include "hosts/cli/playback.h"

typedef struct stems stems;

/* All failures, also later ones, set the error of `file`. */
stems *stems_open(playback *file, const char *folder);

/* These take NULL, and then do nothing. */

/* Brings the stems up to the bus's time. */
bool stems_follow(stems *self);
bool stems_finish(stems *self);
/* Makes the files appear. */
bool stems_commit(stems *self);
/* Call it before playback_close. */
void stems_free(stems *self);

#endif
