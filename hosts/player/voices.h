/* The voices of all devices on a bus as one list, and the scales on which the views show them. */
#ifndef HOSTS_PLAYER_VOICES_H
#define HOSTS_PLAYER_VOICES_H

#include "msxbus/msxbus.h"

enum {
    VIEW_MAX_VOICES = MSXBUS_MAX_DEVICES * MSX_MAX_VOICES,
    VIEW_NAME_SIZE = 16,
    VIEW_KEYS = 192,
    VIEW_NO_PITCH = 0, /* the key of a voice that stands still */
    VIEW_FULL_LEVEL = 255,
};

typedef struct view_voices {
    msxbus *bus;
    size_t count;
    /* Letters and digits. From the second device on, its number comes first: "2:fm1". */
    char names[VIEW_MAX_VOICES][VIEW_NAME_SIZE];
    msx_voice_state states[VIEW_MAX_VOICES];
    const msx_voices_extension *tables[MSXBUS_MAX_DEVICES];
} view_voices;

void view_voices_find(view_voices *voices, msxbus *bus);

/* Brings the states up to the bus's time. A muted voice is silent, with its key off. */
void view_voices_inspect(view_voices *voices);

/* From 0 at -60 dB to VIEW_FULL_LEVEL at 0 dB. */
uint8_t view_level(const msx_voice_state *state);

/* The nearest semitone, below VIEW_KEYS. */
uint8_t view_key(const msx_voice_state *state);

/* "C#4". A sample's own pitch is not known, so it gets its semitones from 44.1 kHz: "-12". */
void view_key_name(unsigned key, bool sampled, char name[VIEW_NAME_SIZE]);

#endif
