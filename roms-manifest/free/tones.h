/* Facts about the YRW801's tones, which a stand-in must share so that songs play as they should.
 *
 * Keys and rates have the sources of rom_tones.h. Lengths, levels and pitches were measured on a
 * dump. Envelopes are the headers' defaults put through the manual's tables, to two digits. The
 * choices of General MIDI stand-ins are model-labelled. No sample data was taken. */
#ifndef ROMS_FREE_TONES_H
#define ROMS_FREE_TONES_H

#include "plugin/moonsound/rom_tones.h"

typedef enum tone_kind { MELODIC, DRUM, EFFECT } tone_kind;

enum {
    TONE_SUSTAINS = 1 << 0,   /* its loop is heard, so only the envelope ends it */
    TONE_CONFIRMED = 1 << 1,  /* the dump's pitch is within 10 cents of the root */
    TONE_ON_KIT = 1 << 2,     /* `instrument` is a key of the drum kit, and not a program */
    TONE_SUB_OCTAVE = 1 << 3, /* it has partials an octave below the root */
    TONE_REPEATS = 1 << 4,    /* the whole sample loops, strike and all */
    TONE_LOOP_OF = 1 << 5,    /* it is only the loop of tone `original` */
    TONE_COPY_OF = 1 << 6,
};

typedef struct tone_envelope {
    double attack_ms;
    double decay_db_s, knee_db, late_db_s; /* the first rate holds until knee_db down */
    double release_ms;                     /* for 60 dB */
} tone_envelope;

typedef struct tone_facts {
    unsigned number;
    tone_kind kind;
    unsigned flags, original;
    int instrument, key;     /* the key that it is usually played at, */
    double rate_hz;          /* and the rate there */
    size_t samples;          /* in the YRW801 */
    double head_db, loop_db; /* RMS of the first 4,410 samples and of the loop; a full sine is -3 */
    tone_envelope envelope;  /* at `key` */
} tone_facts;

enum { TONE_COUNT = 328 };

/* By number. An original comes before the tones that reuse it. */
extern const tone_facts tone_table[TONE_COUNT];

/* A string section, a choir or a pad that is long enough to move in its loop. */
bool tone_is_ensemble(const tone_facts *tone);

static inline const char *tone_name(const tone_facts *tone)
{
    return rom_tones[tone->number].name;
}

/* The MIDI note that it gives at 44.1 kHz. */
static inline double tone_root(const tone_facts *tone)
{
    return rom_tones[tone->number].root;
}

#endif
