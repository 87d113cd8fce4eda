/* Adds up several inputs of one rate, and applies a volume and a fade. */
#ifndef HOSTS_PLAYER_MIXER_H
#define HOSTS_PLAYER_MIXER_H

#include "hosts/player/sound_stage.h"
#include "msxbus/msxbus.h"

#define MIXER_ANY_LENGTH UINT64_MAX

typedef struct mixer mixer;

typedef struct mixer_levels {
    double gain;
    double fade_start, fade_length; /* in frames; a length of 0 is no fade */
} mixer_levels;

mixer *mixer_create(size_t input_count, mixer_levels levels, sound_stage *next, msx_error *error);

/* It can only be written to. Frames wait until every input has come as far. */
sound_stage *mixer_input(mixer *self, size_t index);

/* The sum is cut, or filled with silence, to so many frames. By default it is as long as the
 * longest input. */
void mixer_set_length(mixer *self, uint64_t frames);
bool mixer_finish(mixer *self, msx_error *error);

/* NULL is allowed. */
void mixer_free(mixer *self);

/* What goes in, and what is to become of it. */
typedef struct sound_plan {
    size_t source_count;
    double source_rates[MSXBUS_MAX_DEVICES];
    double rate; /* a source that has this rate keeps its samples */
    /* The length follows from the time, rather than from the sources' frames. */
    bool timed;
    double gain;
    double fade_start, fade_length; /* in seconds */
} sound_plan;

typedef struct sound_chain {
    sound_plan plan;
    sound_stage *resamplers[MSXBUS_MAX_DEVICES];
    mixer *mixer;
    sound_stage *output;
} sound_chain;

/* Tells the format by the name's ending. */
bool sound_format_for(const char *path, sound_format *format, msx_error *error);

/* `chain` starts zeroed, and needs sound_chain_free even after a failure. It fills in the set-up's
 * rates. One that was never opened drops its sound. */
bool sound_chain_open(sound_chain *chain, const sound_plan *plan, sound_setup setup,
                      msx_error *error);
bool sound_chain_write(sound_chain *chain, size_t source, const int16_t *frames, size_t count,
                       msx_error *error);
/* `seconds` is the time that has passed. */
bool sound_chain_finish(sound_chain *chain, double seconds, msx_error *error);
void sound_chain_pause(sound_chain *chain, bool paused);
void sound_chain_free(sound_chain *chain);

#endif
