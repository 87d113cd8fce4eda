/* What surrounds any plugin's saved state: its name, version, size and time, and a checksum.
 * docs/states.md has the layout. */
#ifndef PLUGIN_STATE_FRAME_H
#define PLUGIN_STATE_FRAME_H

#include "plugin/timebase.h"

enum { STATE_HEADER_SIZE = 48, STATE_CHECKSUM_SIZE = 32 };

typedef struct state_header {
    uint32_t version;
    msx_ticks time;
    uint64_t tick_rate;
} state_header;

void state_put(uint8_t *to, uint64_t value, unsigned size);
uint64_t state_get(const uint8_t *from, unsigned size);

/* Writes the header and the checksum around what lies between. `size` is a multiple of 4. */
void state_seal(const char *plugin, state_header header, uint8_t *state, size_t size);

/* Checks the frame. `header` comes with the newest version that the plugin knows. */
bool state_open(const char *plugin, state_header *header, const uint8_t *state, size_t size,
                msx_error *error);

/* The time of a save: in the chip's cycles, and in the ticks of the instance that loads it. */
typedef struct state_time {
    uint64_t cycle;
    msx_ticks tick;
} state_time;

bool state_find_time(state_header header, const timebase *host, uint32_t master_clock,
                     state_time *time, msx_error *error);

/* These say why a state is refused, and return false. */
bool state_refuse_size(msx_error *error);
bool state_refuse_value(const char *name, msx_error *error);

#endif
