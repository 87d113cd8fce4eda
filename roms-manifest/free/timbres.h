/* How each of the YRW801's tones sounds, in coarse figures, and what a stand-in starts from.
 *
 * The levels, rate corrections and LFOs were measured on a dump; measure.h defines the levels. They
 * have no phases and no single partials, so they cannot rebuild a sample. The sources and shifts
 * are model-labelled: each came closest after fitting, among its family in FluidR3_GM. */
#ifndef ROMS_FREE_TIMBRES_H
#define ROMS_FREE_TIMBRES_H

#include "plugin/moonsound/rom_tones.h"

enum { LEVEL_WINDOWS = 7, SPANS = 3, BANDS = 13 };

typedef enum tone_source {
    PRESET,
    KIT_KEY,
    SINE_WAVE,
    SQUARE_WAVE,
    SINE_PULSE,
    OTHER_TONE
} tone_source;

typedef struct tone_lfo {
    uint8_t speed, vibrato, tremolo;
} tone_lfo;

typedef struct tone_timbre {
    tone_source source;
    uint8_t bank, number; /* a bank and its program, or a kit and its key */
    int16_t shift;        /* semitones by which a drum or an effect is resampled upward */
    uint8_t rate_correction;
    tone_lfo lfo;
    int16_t levels[LEVEL_WINDOWS], bands[SPANS][BANDS]; /* in dBFS */
} tone_timbre;

/* By number. */
extern const tone_timbre timbre_table[ROM_TONES];

#endif
