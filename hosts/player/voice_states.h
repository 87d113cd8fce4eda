/* The voices of all devices on a bus as one list, and the scales on which the views show them. */
#ifndef HOSTS_PLAYER_VOICE_STATES_H
#define HOSTS_PLAYER_VOICE_STATES_H

#include "msxbus/msxbus.h"

enum {
    VOICES_MAX = MSXBUS_MAX_DEVICES * MSX_MAX_VOICES,
    VOICE_NAME_SIZE = 16,
    VOICE_INSTRUMENT_SIZE = 40,
    VOICE_KEYS = 192,
    VOICE_NO_PITCH = 0, /* the key of a voice that stands still */
    VOICE_FULL_LEVEL = 255,
};

typedef struct voice_states {
    msxbus *bus;
    size_t count;
    /* Letters and digits. From the second device on, its number comes first: "2:fm1". */
    char names[VOICES_MAX][VOICE_NAME_SIZE];
    const msxbus_device *devices[VOICES_MAX];
    msx_voice_state states[VOICES_MAX];
} voice_states;

void voice_states_find(voice_states *voices, msxbus *bus);

/* Brings the states up to the bus's time. A muted voice is silent, with its key off. */
void voice_states_inspect(voice_states *voices);

/* From 0 at -60 dB to VOICE_FULL_LEVEL at 0 dB. */
uint8_t voice_level(const msx_voice_state *state);

/* The instrument of a ROM that a device plays as `tone`, or NULL. */
const msx_tone *device_tone(const msxbus_device *device, int32_t tone);

/* Its name without the number of its key range: "grand piano". Empty for NULL. */
void voice_instrument(const msx_tone *tone, char name[VOICE_INSTRUMENT_SIZE]);

/* The nearest semitone, below VOICE_KEYS. `tone` is the state's, or NULL. */
uint8_t voice_key(const msx_voice_state *state, const msx_tone *tone);

/* "C#4". The pitch of a sample that is no known tone is its semitones from 44.1 kHz: "-12". */
void voice_key_name(unsigned key, bool is_unknown_sample, char name[VOICE_NAME_SIZE]);

#endif
