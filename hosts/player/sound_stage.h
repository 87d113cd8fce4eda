/* One step on the way of the sound: a resampler, a file or the sound card. */
#ifndef HOSTS_PLAYER_SOUND_STAGE_H
#define HOSTS_PLAYER_SOUND_STAGE_H

#include "msxbus/msx_plugin.h"

#define SOUND_CHANNELS 2
#define SOUND_FRAME_SIZE (SOUND_CHANNELS * sizeof(int16_t))

/* The first member of each stage's own struct. */
typedef struct sound_stage sound_stage;
struct sound_stage {
    bool (*write)(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error);
    /* Passes on all that it still holds. */
    bool (*finish)(sound_stage *stage, msx_error *error);
    void (*destroy)(sound_stage *stage);
    /* Only the sound card has this. */
    void (*pause)(sound_stage *stage, bool paused);
};

/* Makes a stage that converts between two rates, and writes to `next`. */
typedef sound_stage *resampler_opener(double from, uint32_t to, sound_stage *next,
                                      msx_error *error);

#endif
