#include "hosts/player/voice_states.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "util/note_name.h"

enum { OCTAVE = 12, KEY_OF_A4 = 105, KEY_OF_MIDI_0 = 36, KEY_OF_PLAIN_RATE = 96 };
#define A4_HZ 440.0F
#define PLAIN_RATE 44100.0F
#define RANGE_DB 60.0F

static void name_voice(char name[VOICE_NAME_SIZE], size_t device, const char *given)
{
    size_t size = device ? (size_t)snprintf(name, VOICE_NAME_SIZE, "%zu:", device + 1) : 0;
    for (; *given && size < VOICE_NAME_SIZE - 1; given++)
        if (*given > 0 && isalnum((unsigned char)*given))
            name[size++] = *given;
    name[size] = '\0';
}

void voice_states_find(voice_states *voices, msxbus *bus)
{
    voices->bus = bus;
    voices->count = 0;
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        const msx_voices_extension *table =
            msxbus_device_extension(msxbus_device_at(bus, i), MSX_EXTENSION_VOICES);
        for (size_t n = 0; table && table->count <= MSX_MAX_VOICES && n < table->count; n++) {
            voices->devices[voices->count] = msxbus_device_at(bus, i);
            name_voice(voices->names[voices->count++], i, table->names[n]);
        }
    }
}

void voice_states_inspect(voice_states *voices)
{
    msx_voice_state *states = voices->states;
    for (size_t i = 0; i < msxbus_device_count(voices->bus); i++)
        states += msxbus_inspect_voices(voices->bus, msxbus_device_at(voices->bus, i), states);
    for (msx_voice_state *state = voices->states; state < states; state++) {
        if (state->muted) {
            state->key_on = false;
            state->level = 0;
        }
    }
}

/* Not-a-number gives 0. */
static uint8_t round_within(float value, uint8_t most)
{
    return (uint8_t)lroundf(fminf(fmaxf(value, 0), most));
}

uint8_t voice_level(const msx_voice_state *state)
{
    if (state->level <= 0)
        return 0;
    return round_within((1 + 20 * log10f(state->level) / RANGE_DB) * VOICE_FULL_LEVEL,
                        VOICE_FULL_LEVEL);
}

const msx_tone *device_tone(const msxbus_device *device, int32_t tone)
{
    const msx_tones_extension *tones =
        tone >= 0 ? msxbus_device_extension(device, MSX_EXTENSION_TONES) : NULL;
    return tones ? tones->find(msxbus_device_instance(device), tone) : NULL;
}

void voice_instrument(const msx_tone *tone, char name[VOICE_INSTRUMENT_SIZE])
{
    size_t size = 0;
    for (const char *at = tone ? tone->name : ""; *at && size < VOICE_INSTRUMENT_SIZE - 1; at++)
        if (*at >= ' ' && *at <= '~')
            name[size++] = *at;
    name[size] = '\0';
    char *last = strrchr(name, ' ');
    if (last && !last[1 + strspn(last + 1, "0123456789")])
        *last = '\0';
}

uint8_t voice_key(const msx_voice_state *state, const msx_tone *tone)
{
    if (state->pitch <= 0)
        return VOICE_NO_PITCH;
    float plain = tone ? KEY_OF_MIDI_0 + tone->root : KEY_OF_PLAIN_RATE;
    float key = state->sampled ? plain + OCTAVE * log2f(state->pitch / PLAIN_RATE)
                               : KEY_OF_A4 + OCTAVE * log2f(state->pitch / A4_HZ);
    return round_within(key, VOICE_KEYS - 1);
}

void voice_key_name(unsigned key, bool is_unknown_sample, char name[VOICE_NAME_SIZE])
{
    if (key == VOICE_NO_PITCH)
        name[0] = '\0';
    else if (is_unknown_sample)
        snprintf(name, VOICE_NAME_SIZE, "%+d", (int)key - KEY_OF_PLAIN_RATE);
    else
        snprintf(name, VOICE_NAME_SIZE, "%s", name_note((int)key - KEY_OF_MIDI_0).text);
}
