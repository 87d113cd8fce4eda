/* The extension msx.mixer/1, for any plugin: a queue of the mix, and its way to the host's rate. */
#ifndef PLUGIN_MIXER_H
#define PLUGIN_MIXER_H

#include "msxbus/msx_plugin.h"

/* NULL stands for an instance without a mixer_rate, in all of these. Free it with free. */
typedef struct mixer_feed mixer_feed;

/* The plugin's pull of stream 0. */
typedef size_t (*mixer_source)(msx_instance *instance, msx_ticks now, int16_t *frames,
                               size_t capacity);

/* `config` has passed config_check. Returns false for lack of memory. */
bool mixer_create(mixer_feed **made, const msx_plugin *plugin, const msx_config *config,
                  mixer_source source, msx_instance *instance);

size_t mixer_render(mixer_feed *feed, msx_ticks now, int16_t *frames, size_t count);

/* The most bytes that mixer_save writes. */
size_t mixer_state_room(const mixer_feed *feed);

/* Takes in the frames that are complete at `now`, and writes its part of a state. Returns the size,
 * a multiple of 4. */
size_t mixer_save(mixer_feed *feed, msx_ticks now, uint8_t *part);

/* The size of the part that ends at `end`. It is 0 if the part is damaged, or larger than `room`.
 */
size_t mixer_saved_size(const uint8_t *end, size_t room);

/* `size` is from mixer_saved_size, or 0 for a state that has no such part. */
void mixer_load(mixer_feed *feed, const uint8_t *part, size_t size);

#endif
