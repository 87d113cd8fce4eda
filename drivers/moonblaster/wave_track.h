/* A track that plays on a wave voice: all those of a wave song, and the last six of an FM song. */
#ifndef DRIVERS_MOONBLASTER_WAVE_TRACK_H
#define DRIVERS_MOONBLASTER_WAVE_TRACK_H

#include "drivers/moonblaster/effect.h"
#include "drivers/moonblaster/kit.h"

typedef struct mb_wave_track {
    const mb_song *song;
    const mb_kit *kit;
    mb_port *port;
    unsigned voice;

    uint8_t patch, level, pan, reverb, note;
    int detune;
    unsigned tone;
    const int16_t *settings; /* or NULL */
    enum { MB_NO_SCALE, MB_ROM_SCALE, MB_KIT_SCALE } scale_kind;
    unsigned scale;
    uint16_t pitch, next_pitch; /* registers 38h and 20h */
    mb_effect effect;
    bool has_asked_for_kit;
} mb_wave_track;

void mb_wave_start(mb_wave_track *track, const mb_song *song, const mb_kit *kit, mb_port *port,
                   unsigned number);

/* A note takes three steps: this, mb_wave_load and mb_wave_play. False if the kit lacks it. */
bool mb_wave_prepare(mb_wave_track *track, uint8_t cell, int transposition);
void mb_wave_load(mb_wave_track *track);
/* Takes any cell. */
void mb_wave_play(mb_wave_track *track, uint8_t cell);

void mb_wave_slide(mb_wave_track *track);
void mb_wave_stop(mb_wave_track *track);

#endif
