/* The past of a bus: checkpoints, and the accesses between them. */
#ifndef HOSTS_OPENMSX_BRIDGE_REVERSE_HISTORY_H
#define HOSTS_OPENMSX_BRIDGE_REVERSE_HISTORY_H

#include "msxbus/msxbus.h"

/* Zeroed, it is off and notes nothing. It also goes off when memory runs out. */
typedef struct reverse_history {
    struct checkpoint *latest; /* NULL while it is off */
    size_t bytes;
} reverse_history;

/* Forgets the past, and starts at the bus's present. */
void history_start(reverse_history *history, msxbus *bus);
void history_stop(reverse_history *history);

void history_note(reverse_history *history, msxbus_event access);
/* Call it often. It adds a checkpoint when one is due. */
void history_keep_up(reverse_history *history, msxbus *bus);

/* Puts the bus into its state at `time`, and keeps what came after. */
bool history_seek(const reverse_history *history, msxbus *bus, msx_ticks time, msx_error *error);
/* Forgets what came after `time`. */
void history_truncate(reverse_history *history, msx_ticks time);

#endif
