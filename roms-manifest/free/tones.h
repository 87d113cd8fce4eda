/* Facts about the YRW801's tones, which a stand-in must share so that songs play as they should.
 *
 * Keys, rates and roots come from the pitch figures of Linux's OPL4 driver, compared with
 * MoonBlaster's tables. Lengths, levels and pitches were measured on a dump. Envelopes are the
 * headers' defaults put through the manual's tables, to two digits. The names and the choices of
 * General MIDI stand-ins are model-labelled, from the drivers' use and from spectra: nobody has
 * listened to them. No sample data was taken. */
#ifndef ROMS_FREE_TONES_H
#define ROMS_FREE_TONES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum tone_kind { MELODIC, DRUM, EFFECT } tone_kind;

enum {
    TONE_SUSTAINS = 1 << 0,   /* its loop is heard, so only the envelope ends it */
    TONE_CONFIRMED = 1 << 1,  /* the dump's pitch is within 10 cents of the root */
    TONE_ON_KIT = 1 << 2,     /* `instrument` is a key of the drum kit, and not a program */
    TONE_SUB_OCTAVE = 1 << 3, /* it has partials an octave below the root */
    TONE_REPEATS = 1 << 4,    /* the whole sample loops, strike and all */
    TONE_SINE = 1 << 5,
    TONE_LOOP_OF = 1 << 6, /* it is only the loop of tone `original` */
    TONE_COPY_OF = 1 << 7,
    TONE_TREMOLO = 1 << 8, /* by default */
    TONE_VIBRATO = 1 << 9,
};

typedef struct tone_envelope {
    double attack_ms;
    double decay_db_s, knee_db, late_db_s; /* the first rate holds until knee_db down */
    double release_ms;                     /* for 60 dB */
} tone_envelope;

typedef struct tone_facts {
    unsigned number;
    tone_kind kind;
    const char *name;
    unsigned flags, original;
    int instrument, key;     /* the key that it is usually played at, */
    double rate_hz;          /* and the rate there */
    double root;             /* the MIDI note that it gives at 44.1 kHz */
    size_t samples;          /* in the YRW801 */
    double head_db, loop_db; /* RMS of the first 4,410 samples and of the loop; a full sine is -3 */
    tone_envelope envelope;  /* at `key` */
} tone_facts;

enum { TONE_COUNT = 328 };

/* By number. An original comes before the tones that reuse it. */
extern const tone_facts tone_table[TONE_COUNT];

#endif
