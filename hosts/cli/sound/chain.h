/* The stages from a device's stream to a file or the sound card. */
#ifndef HOSTS_CLI_SOUND_CHAIN_H
#define HOSTS_CLI_SOUND_CHAIN_H

#include "hosts/cli/sound/stage.h"

typedef struct sound_chain {
    sound_stage *resampler, *output;
} sound_chain;

/* Tells the format by the name's ending. */
bool sound_format_for(const char *path, sound_format *format, msx_error *error);

/* `chain` starts zeroed, and needs sound_chain_free even after a failure. A rate of 0 in the set-up
 * keeps the stream's samples. `clock` is the device's master clock. */
bool sound_chain_open(sound_chain *chain, const msx_stream_info *stream, uint32_t clock,
                      sound_setup setup, msx_error *error);
bool sound_chain_write(sound_chain *chain, const int16_t *frames, size_t count, msx_error *error);
bool sound_chain_finish(sound_chain *chain, msx_error *error);
void sound_chain_free(sound_chain *chain);

#endif
