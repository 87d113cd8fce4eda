/* Brings the devices' streams to one rate, adds them up, and applies a volume and a fade. */
#ifndef HOSTS_PLAYER_MIXER_H
#define HOSTS_PLAYER_MIXER_H

#include "hosts/player/sound_stage.h"
#include "msxbus/msxbus.h"

typedef struct sound_plan {
    size_t source_count;
    double source_rates[MSXBUS_MAX_DEVICES];
    double source_gains[MSXBUS_MAX_DEVICES][SOUND_CHANNELS];
    double rate; /* a source that has this rate keeps its samples */
    bool timed;  /* the length follows from the time, and not from the sources' frames */
    double gain;
    double fade_start, fade_length; /* in seconds; a length of 0 is no fade */
} sound_plan;

/* The rate for a file's header or the sound card. */
uint32_t sound_plan_rate(const sound_plan *plan);

typedef struct mixer mixer;

/* `output` stays the caller's. */
mixer *mixer_create(const sound_plan *plan, sound_stage *output, resampler_opener *open_resampler,
                    msx_error *error);
bool mixer_write(mixer *self, size_t source, const int16_t *frames, size_t count, msx_error *error);
/* Finishes the output too. `seconds` is the time that has passed. */
bool mixer_finish(mixer *self, double seconds, msx_error *error);
/* NULL is allowed. */
void mixer_free(mixer *self);

#endif
