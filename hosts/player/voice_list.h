/* Voices as users name them. */
#ifndef HOSTS_PLAYER_VOICE_LIST_H
#define HOSTS_PLAYER_VOICE_LIST_H

#include "msxbus/msx_plugin.h"

/* Adds to `set` the voices in a list such as "fm1,wave7-12". A name without a number, such as "fm",
 * stands for all of its kind, and "all" for every voice. On failure the set stays as it was. */
bool voice_list_parse(const msx_voices_extension *voices, const char *text, uint64_t *set,
                      msx_error *error);

uint64_t voice_list_all(const msx_voices_extension *voices);

/* Adds what there is to a message: "fm1-6, dac1". */
void voice_list_describe(const msx_voices_extension *voices, msx_error *text);

#endif
