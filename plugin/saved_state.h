/* What all saved states share: a header with the name, version, size and time, and a checksum.
 * docs/states.md has the layout. */
#ifndef PLUGIN_SAVED_STATE_H
#define PLUGIN_SAVED_STATE_H

#include "plugin/mixer.h"
#include "plugin/timebase.h"

enum { STATE_HEADER_SIZE = 48, STATE_CHECKSUM_SIZE = 32 };

/* Version 2 is version 1 with the mixer's part before the checksum. */
enum { STATE_PLAIN_VERSION = 1, STATE_MIXER_VERSION = 2 };

typedef struct state_header {
    uint32_t version;
    msx_ticks time;
    uint64_t tick_rate;
} state_header;

/* Writes the header and the checksum around what lies between. `size` is a multiple of 4. */
void state_finish(const char *plugin, state_header header, uint8_t *state, size_t size);

/* Ends a save at the latest time. `plain_size` is that of version 1, and the plugin has written its
 * own part. Returns the whole size, at most mixer_state_room more. */
size_t state_end_save(const char *plugin, const timebase *time, mixer_feed *feed, uint8_t *state,
                      size_t plain_size);

/* A plugin's own part of loading. */
typedef struct state_loader {
    const msx_plugin *(*plugin)(void);
    /* Whether a state that is whole suits the instance. `size` leaves out the mixer's part. */
    bool (*fits)(msx_instance *self, const uint8_t *state, size_t size, msx_error *error);
    /* Returns NULL, or else the name of a value that is out of range, and then changes nothing. */
    const char *(*apply)(msx_instance *self, uint64_t cycle, const uint8_t *state);
} state_loader;

/* Checks and loads a state, for msx_state_extension's load. `time` and `feed` are the
 * instance's. */
bool state_load(const state_loader *loader, msx_instance *self, timebase *time, mixer_feed *feed,
                const uint8_t *state, size_t size, msx_ticks *now, msx_error *error);

/* For `fits`: these say why a state is refused, and return false. */
bool state_refuse_size(msx_error *error);
bool state_refuse_value(const char *name, msx_error *error);

#endif
