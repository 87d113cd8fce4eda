#include "drivers/moonblaster/fm_track.h"

#include "drivers/moonblaster/tables.h"

enum { MODULATOR_LEVEL = 0x40, CARRIER_LEVEL = 0x43, PITCH_LOW = 0xA0, KEY = 0xB0, ROUTING = 0xC0 };
enum { KEY_ON = 0x20, LEFT = 0x10, RIGHT = 0x20, CONNECTION_BITS = 0x0F, KEY_SCALE_BITS = 0xC0 };
enum { BANK_CHANNELS = 9, SECOND_CHANNEL = 3, SECOND_SLOTS = 8 };
enum { KEY_OFF_CYCLES = 768 }; /* the chip misses a shorter one */

/* In a pitch. */
enum { F_NUMBER_TOP = 0x200, BLOCK = 0x400 };

/* The first cell of each event. */
enum {
    OFF = 97,
    INSTRUMENT = 98,
    VOLUME = 122,
    PAN = 186,
    LINK = 189,
    BEND = 208,
    BRIGHTNESS = 227,
    DETUNE = 240,
    MODULATION = 247,
    UNUSED = 250
};
/* The cells that stand for 0. */
enum { PAN_ZERO = 185, LINK_ZERO = 198, BEND_ZERO = 217, BRIGHTNESS_ZERO = 233, DETUNE_ZERO = 243 };

static void set_instrument(const mb_fm_track *track, size_t number)
{
    static const uint8_t registers[] = {0x20, 0x23, 0x40, 0x43, 0x60, 0x63, 0x80, 0x83, 0xE0, 0xE3};
    unsigned channels = track->is_pair ? 2 : 1;
    const uint8_t *next = track->is_pair ? track->song->pair_instruments : track->song->instruments;
    next += number * channels * MB_FM_INSTRUMENT_SIZE;
    for (unsigned half = 0; half < channels; half++)
        for (size_t i = 0; i < sizeof registers; i++)
            mb_port_write(track->port, registers[i] + track->slot + half * SECOND_SLOTS, *next++);

    /* The original swaps the sides. */
    unsigned sides = track->port->written[ROUTING + track->channel] & (LEFT | RIGHT);
    sides = sides == LEFT ? RIGHT : sides == RIGHT ? LEFT : LEFT | RIGHT;
    for (unsigned half = 0; half < channels; half++)
        mb_port_write(track->port, ROUTING + track->channel + half * SECOND_CHANNEL,
                      *next++ | sides);
}

static void set_pan(const mb_fm_track *track, unsigned pan)
{
    mb_port_change(track->port, ROUTING + track->channel, CONNECTION_BITS, pan << 4);
    if (track->is_pair)
        mb_port_change(track->port, ROUTING + track->channel + SECOND_CHANNEL, CONNECTION_BITS,
                       pan << 4);
}

void mb_fm_start(mb_fm_track *track, const mb_song *song, mb_port *port, unsigned number)
{
    static const uint8_t pairs[] = {0, 1, 2, 9, 10, 11};
    static const uint8_t singles[] = {17, 16, 15, 8, 7, 6, 14, 11, 13, 10, 12, 9, 5, 2, 4, 1, 3, 0};
    bool is_pair = number < song->pairs;
    unsigned channel = is_pair ? pairs[number] : singles[number - song->pairs];
    unsigned bank = channel / BANK_CHANNELS * MB_FM_BANK_1, in_bank = channel % BANK_CHANNELS;
    *track = (mb_fm_track){.song = song,
                           .port = port,
                           .is_pair = is_pair,
                           .channel = bank + in_bank,
                           .slot = bank + in_bank % 3 + in_bank / 3 * 8,
                           .detune = mb_signed(song->detunes[number])};
    set_instrument(track, song->starts[number] - 1U);
    set_pan(track, song->pans[number]);
}

/* As in the original, the detune does not carry into the high byte. */
static uint16_t pitch_of_note(const mb_fm_track *track)
{
    static const uint16_t scale[] = {345, 365, 387, 410, 434, 460, 488, 517, 547, 580, 615, 651};
    int note = track->note % 128 < MB_LAST_NOTE ? track->note % 128 : MB_LAST_NOTE - 1;
    int pitch = scale[note % MB_SEMITONES] + note / MB_SEMITONES * BLOCK + 1;
    return (uint16_t)((pitch & 0xFF00) + (uint8_t)(pitch + track->detune) - 1);
}

void mb_fm_prepare(mb_fm_track *track, uint8_t cell, int transposition)
{
    track->note = (uint8_t)(cell - 1 + transposition);
    track->next_pitch = pitch_of_note(track);
}

static void put_pitch(const mb_fm_track *track)
{
    mb_port_write(track->port, PITCH_LOW + track->channel, track->pitch);
    mb_port_write(track->port, KEY + track->channel, track->pitch >> 8);
}

static void key_on(mb_fm_track *track)
{
    msx_ticks off_at = mb_port_write(track->port, KEY + track->channel, track->next_pitch >> 8);
    mb_port_wait_until(track->port, off_at + KEY_OFF_CYCLES);
    track->pitch = track->next_pitch | KEY_ON << 8;
    put_pitch(track);
}

/* The same frequency in the block below, which leaves the F-number room to fall. */
static void lower_block(mb_fm_track *track)
{
    unsigned pitch = track->pitch;
    if (!(pitch & F_NUMBER_TOP))
        track->pitch = (uint16_t)((pitch - pitch % BLOCK - BLOCK) | 2 * pitch % BLOCK);
}

/* The events that only a single channel has. */
static void set_level(const mb_fm_track *track, uint8_t cell)
{
    mb_port *port = track->port;
    unsigned modulator = MODULATOR_LEVEL + track->slot;
    if (track->is_pair)
        return;
    if (cell >= BRIGHTNESS)
        mb_port_write(port, modulator,
                      (uint8_t)(port->written[modulator] + cell - BRIGHTNESS_ZERO));
    else
        mb_port_change(port, CARRIER_LEVEL + track->slot, KEY_SCALE_BITS, cell - (unsigned)VOLUME);
}

void mb_fm_play(mb_fm_track *track, uint8_t cell)
{
    if (cell >= UNUSED)
        return;
    if (cell >= MODULATION) {
        track->effect = mb_modulation(track->song, cell - (size_t)MODULATION);
        lower_block(track);
    } else if (cell >= DETUNE) {
        track->detune = 2 * (cell - DETUNE_ZERO);
    } else if (cell >= BRIGHTNESS || (cell >= VOLUME && cell < PAN)) {
        set_level(track, cell);
    } else if (cell >= BEND) {
        track->effect = mb_bend(2 * (cell - BEND_ZERO));
        if (cell < BEND_ZERO)
            lower_block(track);
    } else if (cell >= LINK) {
        track->effect.is_on = false;
        track->note = (uint8_t)(track->note + cell - LINK_ZERO);
        track->pitch = pitch_of_note(track) | KEY_ON << 8;
        put_pitch(track);
    } else if (cell >= PAN) {
        track->effect.is_on = false;
        set_pan(track, cell - (unsigned)PAN_ZERO);
    } else if (cell >= INSTRUMENT && (!track->is_pair || cell < INSTRUMENT + MB_PAIR_INSTRUMENTS)) {
        track->effect.is_on = false;
        set_instrument(track, cell - (size_t)INSTRUMENT);
    } else if (cell == OFF) {
        track->effect.is_on = false;
        mb_port_change(track->port, KEY + track->channel, 0xFF ^ KEY_ON, 0);
    } else if (mb_is_note(cell)) {
        key_on(track);
    }
}

/* The F-number stays in its upper half, and carries into the block. */
void mb_fm_slide(mb_fm_track *track)
{
    mb_effect *effect = &track->effect;
    if (!effect->is_on)
        return;
    int step =
        effect->first ? 2 * mb_signed(mb_modulation_take(effect, track->song)) : effect->bend;
    uint16_t moved = (uint16_t)(track->pitch + step);
    if (step >= 0)
        track->pitch = moved | (track->pitch & F_NUMBER_TOP);
    else
        track->pitch = (uint16_t)(moved & F_NUMBER_TOP ? moved : moved - F_NUMBER_TOP);
    put_pitch(track);
}

void mb_fm_stop(mb_fm_track *track)
{
    track->pitch = 0;
    put_pitch(track);
}
