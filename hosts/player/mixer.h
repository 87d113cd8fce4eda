/* Adds up several inputs of one rate, and applies a volume and a fade. */
#ifndef HOSTS_PLAYER_MIXER_H
#define HOSTS_PLAYER_MIXER_H

#include "hosts/player/stage.h"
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

#endif
