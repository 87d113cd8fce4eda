/* One step on the way of the sound: a resampler, a file or the sound card.
 * A stage that needs a library is a module. */
#ifndef HOSTS_PLAYER_SOUND_STAGE_H
#define HOSTS_PLAYER_SOUND_STAGE_H

#include <signal.h>
#include <stdio.h>

#include "msxbus/msx_plugin.h"

#define SOUND_CHANNELS 2
#define SOUND_CARD_QUEUE_MS 150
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

typedef enum sound_format { SOUND_RAW, SOUND_WAV, SOUND_FLAC, SOUND_CARD, SOUND_NONE } sound_format;

/* Each stage takes what it needs, and owns none of it. */
typedef struct sound_setup {
    sound_format format;
    double source_rate;
    uint32_t rate;
    double seconds;   /* how long it will be, or 0 if that is not known */
    bool interactive; /* someone waits to hear what they type */
    FILE *file;
    sound_stage *next;
    const volatile sig_atomic_t *interrupted;
} sound_setup;

typedef sound_stage *sound_stage_opener(const sound_setup *setup, msx_error *error);

/* The one symbol that a module exports. */
#define SOUND_MODULE_ENTRY_NAME "sound_module_open"
sound_stage_opener sound_module_open;

sound_stage_opener raw_output_open, silent_output_open;

#endif
