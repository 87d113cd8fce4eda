/* --mute and --solo. */
#ifndef HOSTS_PLAYER_MUTING_H
#define HOSTS_PLAYER_MUTING_H

#include "hosts/player/machine.h"

/* Mutes the voices, and notes them in the machine. A name counts for each device that has it, and
 * it fails if none does. */
bool muting_apply(machine *built, const arguments *given, msx_error *error);

#endif
