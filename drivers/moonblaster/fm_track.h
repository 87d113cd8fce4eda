/* A track of an FM song that plays on an FM channel, or on a pair of them. */
#ifndef DRIVERS_MOONBLASTER_FM_TRACK_H
#define DRIVERS_MOONBLASTER_FM_TRACK_H

#include "drivers/moonblaster/effect.h"
#include "drivers/moonblaster/port.h"

typedef struct mb_fm_track {
    const mb_song *song;
    mb_port *port;
    bool is_pair;
    unsigned channel, slot; /* offsets from the first register of a kind, with the bank's */

    uint8_t note;
    int detune;
    uint16_t pitch, next_pitch; /* registers B0h and A0h */
    mb_effect effect;
} mb_fm_track;

void mb_fm_start(mb_fm_track *track, const mb_song *song, mb_port *port, unsigned number);

/* Comes before mb_fm_play for a note. */
void mb_fm_prepare(mb_fm_track *track, uint8_t cell, int transposition);
void mb_fm_play(mb_fm_track *track, uint8_t cell);

void mb_fm_slide(mb_fm_track *track);
void mb_fm_stop(mb_fm_track *track);

#endif
