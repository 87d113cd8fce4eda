/* A WAV file for each voice that sounds. Each comes from a twin of its device, on which that voice
 * alone is heard, and which is given all of the machine's accesses. */
#ifndef HOSTS_CLI_OUTPUT_STEMS_H
#define HOSTS_CLI_OUTPUT_STEMS_H

#include "hosts/cli/output/destination.h"

typedef struct stems stems;

/* `error` also takes the later failures. `setup` gives the length, as for the mix. */
stems *stems_open(const arguments *given, const machine *source, sound_setup setup,
                  msx_error *error);

/* These take NULL, and then do nothing. */

/* Brings the stems up to the machine's time. */
bool stems_follow(stems *self);
bool stems_finish(stems *self);
/* Makes the files appear. */
bool stems_commit(stems *self);
/* Comes before the machine goes. */
void stems_free(stems *self);

#endif
