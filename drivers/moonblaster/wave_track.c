#include "drivers/moonblaster/wave_track.h"

#include "drivers/moonblaster/tables.h"

/* The registers of voice 0. */
enum {
    TONE = MB_WAVE + 0x08,
    PITCH_LOW = MB_WAVE + 0x20,
    PITCH_HIGH = MB_WAVE + 0x38,
    LEVEL = MB_WAVE + 0x50,
    KEY = MB_WAVE + 0x68,
    VIBRATO = MB_WAVE + 0x80,
    TREMOLO = MB_WAVE + 0xE0,
    VOICES = 24
};
enum { KEY_ON = 0x80, DAMP = 0x40, LFO_OFF = 0x20, PAN_BITS = 0x0F, ALL_BITS = 0xFF };
enum { LEVEL_DIRECT = 1, SILENT = 0xFF, REVERB = 8 };

/* In a pitch, an F-number overflows into this bit, which lies below the octave. */
enum { CARRY = 0x800, OCTAVE = 0x1000, MIDDLE_OCTAVE = 5 };

/* The first cell of each event. */
enum {
    OFF = 97,
    PRESET = 98,
    VOLUME = 146,
    PAN = 178,
    LINK = 193,
    BEND = 212,
    DETUNE = 231,
    MODULATION = 238,
    REVERB_ON = 241,
    DAMP_EVENT = 242,
    LFO = 243,
    REVERB_OFF = 244,
    EXTRA_LFO = 246,
    LAST_EXTRA_LFO = 254
};
/* The cells that stand for 0. */
enum { LOUDEST = 177, PAN_CENTRE = 185, LINK_ZERO = 202, BEND_ZERO = 221, DETUNE_ZERO = 234 };
enum { LAST_DRUM_IN_FM_SONG = 82 };

static void put(const mb_wave_track *track, unsigned reg, unsigned value)
{
    mb_port_write(track->port, reg + track->voice, value);
}

static void change_key(const mb_wave_track *track, unsigned kept, unsigned added)
{
    mb_port_change(track->port, KEY + track->voice, kept, added);
}

static void put_pitch_low(const mb_wave_track *track)
{
    put(track, PITCH_LOW, track->pitch | track->tone >> 8);
}

static void put_pitch_high(const mb_wave_track *track)
{
    put(track, PITCH_HIGH, track->pitch >> 8 | track->reverb);
}

static void set_level(mb_wave_track *track, unsigned level)
{
    track->level = (uint8_t)(level | (track->level & LEVEL_DIRECT));
}

static void set_preset(mb_wave_track *track, unsigned preset)
{
    track->patch = track->song->patches[preset];
    set_level(track, 4U * track->song->volumes[preset]);
}

void mb_wave_start(mb_wave_track *track, const mb_song *song, const mb_kit *kit, mb_port *port,
                   unsigned number)
{
    unsigned preset = song->starts[number] - 1U;
    *track = (mb_wave_track){.song = song,
                             .kit = kit,
                             .port = port,
                             .voice = VOICES - 1 - number,
                             .level = song->volumes[preset] & LEVEL_DIRECT,
                             .pan = song->pans[number] & PAN_BITS,
                             .detune = mb_signed(2U * song->detunes[number])};
    set_preset(track, preset);
    put(track, LEVEL, track->level);
    put(track, KEY, track->pan);
}

/* --- Notes */

/* After a drum, the original takes a kit's pitches for a scale of the ROM. */
static unsigned pitch_of_note(const mb_wave_track *track)
{
    if (track->tone >= MB_FIRST_KIT_TONE)
        return mb_kit_pitch(track->scale + track->note);
    unsigned semitone = track->note % MB_SEMITONES, octave = track->note / MB_SEMITONES;
    unsigned number = track->scale_kind == MB_KIT_SCALE ? mb_kit_pitch(track->scale + semitone)
                                                        : mb_scales[track->scale][semitone];
    return 2 * number + OCTAVE * (octave - MIDDLE_OCTAVE);
}

static uint16_t detuned(const mb_wave_track *track, unsigned pitch)
{
    return (uint16_t)(pitch + (unsigned)(2 * track->detune));
}

static void set_next_pitch(mb_wave_track *track, unsigned pitch)
{
    track->next_pitch = detuned(track, pitch);
    if (!track->song->is_fm)
        track->next_pitch =
            (uint16_t)((track->next_pitch + (track->detune >= 0 ? CARRY : 0)) & ~CARRY);
}

static void prepare_drum(mb_wave_track *track, unsigned key)
{
    unsigned last = track->song->is_fm ? LAST_DRUM_IN_FM_SONG : MB_LAST_DRUM;
    const mb_drum *drum = &mb_drums[(key < last ? key : last) - MB_FIRST_DRUM];
    track->tone = drum->tone;
    track->settings = drum->settings;
    set_next_pitch(track, drum->pitch);
}

static void prepare_rom_note(mb_wave_track *track, uint8_t key, int transposition)
{
    const mb_patch *patch = &mb_patches[track->patch];
    if (patch->transposes)
        key = (uint8_t)(key + transposition);
    const mb_split *split = &mb_splits[patch->first_split], *last = split + patch->split_count - 1;
    uint8_t low = 0;
    for (; split < last && key >= split->limit; split++)
        low = split->limit;
    track->tone = split->tone;
    track->settings = patch->settings;
    track->scale_kind = MB_ROM_SCALE;
    track->scale = split->scale;
    track->note = (uint8_t)(split->base + key - low);
    set_next_pitch(track, pitch_of_note(track));
}

static bool prepare_kit_note(mb_wave_track *track, uint8_t key, int transposition)
{
    unsigned number = track->patch - (unsigned)MB_ROM_PATCHES;
    track->has_asked_for_kit = true;
    if (number >= track->kit->wave_count)
        return false;
    const mb_kit_wave *wave = &track->kit->waves[number];
    if (wave->flags & 1)
        key = (uint8_t)(key + transposition);
    const struct mb_kit_split *split = wave->splits, *end = split + MB_KIT_SPLITS;
    uint8_t low = 0;
    for (; split < end && key >= split->limit; split++)
        low = split->limit;
    if (split == end || split->tone >= MB_KIT_TONES)
        return false;
    track->tone = MB_FIRST_KIT_TONE + split->tone;
    track->settings = NULL;
    track->scale_kind = MB_KIT_SCALE;
    track->scale = mb_kit_scale(track->kit, split->tone);
    track->note = (uint8_t)(split->base + key - low);
    set_next_pitch(track, pitch_of_note(track));
    return true;
}

bool mb_wave_prepare(mb_wave_track *track, uint8_t cell, int transposition)
{
    uint8_t key = (uint8_t)(cell - 1);
    if (track->patch >= MB_ROM_PATCHES)
        return prepare_kit_note(track, key, transposition);
    if (track->patch == MB_DRUM_SET && key >= MB_FIRST_DRUM)
        prepare_drum(track, key);
    else
        prepare_rom_note(track, key, transposition);
    return true;
}

void mb_wave_load(mb_wave_track *track)
{
    track->pitch = track->next_pitch;
    put(track, KEY, 0);
    put(track, LEVEL, SILENT);
    put_pitch_low(track);
    put(track, TONE, track->tone);
    put_pitch_high(track);
}

static void key_on(const mb_wave_track *track)
{
    for (unsigned i = 0; track->settings && i < MB_SETTINGS; i++)
        if (track->settings[i] >= 0)
            put(track, VIBRATO + i * VOICES, (unsigned)track->settings[i]);
    put(track, LEVEL, track->level | LEVEL_DIRECT);
    put(track, KEY, KEY_ON | track->pan);
}

/* --- The other events */

static void link_note(mb_wave_track *track, int semitones)
{
    if (track->scale_kind == MB_NO_SCALE)
        return;
    track->note = (uint8_t)(track->note + semitones);
    track->pitch = detuned(track, pitch_of_note(track));
    put_pitch_low(track);
    put_pitch_high(track);
}

static void set_extra_lfo(const mb_wave_track *track, size_t number)
{
    change_key(track, ALL_BITS, LFO_OFF);
    put(track, VIBRATO, track->song->extra_lfos[2 * number]);
    put(track, TREMOLO, track->song->extra_lfos[2 * number + 1]);
    change_key(track, ALL_BITS ^ LFO_OFF, 0);
}

/* An FM song has none of these but the damp, which it has twice. */
static void play_switch(mb_wave_track *track, uint8_t cell)
{
    if (cell == DAMP_EVENT || (cell == REVERB_ON && track->song->is_fm)) {
        track->effect.is_on = false;
        change_key(track, ALL_BITS, DAMP);
    } else if (track->song->is_fm) {
        return;
    } else if (cell == REVERB_ON || cell == REVERB_OFF) {
        track->reverb = cell == REVERB_ON ? REVERB : 0;
    } else if (cell == LFO) {
        put(track, KEY, track->port->written[KEY + track->voice] ^ LFO_OFF);
    } else if (cell >= EXTRA_LFO && cell <= LAST_EXTRA_LFO) {
        set_extra_lfo(track, cell - (size_t)EXTRA_LFO);
    }
}

void mb_wave_play(mb_wave_track *track, uint8_t cell)
{
    const mb_song *song = track->song;
    if (cell >= REVERB_ON) {
        play_switch(track, cell);
    } else if (cell >= MODULATION) {
        track->effect = mb_modulation(song, cell - (size_t)MODULATION);
    } else if (cell >= DETUNE) {
        track->detune = 4 * (cell - DETUNE_ZERO);
    } else if (cell >= BEND) {
        track->effect = mb_bend(4 * (cell - BEND_ZERO));
    } else if (cell >= LINK) {
        track->effect.is_on = false;
        link_note(track, cell - LINK_ZERO);
    } else if (cell >= PAN) {
        track->effect.is_on = false;
        track->pan = (uint8_t)(cell - PAN_CENTRE) & PAN_BITS;
        change_key(track, ALL_BITS ^ PAN_BITS, track->pan);
    } else if (cell >= VOLUME) {
        track->effect.is_on &= !song->is_fm;
        set_level(track, 8 * (unsigned)(LOUDEST - cell));
        put(track, LEVEL, track->level);
    } else if (cell >= PRESET && cell < PRESET + song->presets) {
        track->effect.is_on = false;
        set_preset(track, cell - (unsigned)PRESET);
    } else if (cell == OFF) {
        track->effect.is_on = false;
        change_key(track, ALL_BITS ^ KEY_ON, 0);
    } else if (mb_is_note(cell)) {
        key_on(track);
    }
}

void mb_wave_slide(mb_wave_track *track)
{
    mb_effect *effect = &track->effect;
    if (!effect->is_on)
        return;
    /* A table's entry has only seven bits here. */
    int step =
        effect->first ? 2 * mb_signed(2U * mb_modulation_take(effect, track->song)) : effect->bend;
    track->pitch = (uint16_t)(track->pitch + step);
    if (track->pitch & CARRY)
        track->pitch = (uint16_t)(track->pitch + (step >= 0 ? CARRY : -CARRY));
    put_pitch_low(track);
    put(track, PITCH_HIGH, track->pitch >> 8);
}

void mb_wave_stop(mb_wave_track *track)
{
    change_key(track, ALL_BITS ^ KEY_ON, 0);
    change_key(track, ALL_BITS, DAMP);
}
