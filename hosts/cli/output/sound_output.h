/* Where the sound ends up: a file or the sound card. A stage that needs a library is a module, so
 * that only the runs that use it pay for loading it. */
#ifndef HOSTS_CLI_OUTPUT_SOUND_OUTPUT_H
#define HOSTS_CLI_OUTPUT_SOUND_OUTPUT_H

#include <signal.h>
#include <stdio.h>

#include "drivers/setup.h"
#include "hosts/player/sound_stage.h"

#define SOUND_CARD_QUEUE_MS 150

typedef enum sound_format { SOUND_RAW, SOUND_WAV, SOUND_FLAC, SOUND_CARD, SOUND_NONE } sound_format;

/* Each stage takes what it needs, and owns none of it. */
typedef struct sound_setup {
    sound_format format;
    double source_rate;
    uint32_t rate;
    double seconds;   /* how long it will be, or 0 if that is not known */
    bool interactive; /* someone waits to hear what they type */
    song_tags tags;
    FILE *file;
    sound_stage *next;
    const volatile sig_atomic_t *interrupted;
} sound_setup;

typedef sound_stage *sound_stage_opener(const sound_setup *setup, msx_error *error);

/* The one symbol that a module exports. */
#define SOUND_MODULE_ENTRY_NAME "sound_module_open"
sound_stage_opener sound_module_open;

/* Tells the format by the name's ending. */
bool sound_format_for(const char *path, sound_format *format, msx_error *error);

sound_stage_opener sound_output_open;
resampler_opener sound_resampler_open;

/* NULL is allowed. */
void sound_output_close(sound_stage *output);

#endif
