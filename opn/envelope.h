/* An FM operator's envelope, one frame at a time. */
#ifndef OPN_ENVELOPE_H
#define OPN_ENVELOPE_H

#include "opn/registers.h"

enum { ENVELOPE_SILENT = 1023 };

typedef enum envelope_stage { ATTACK, DECAY, SUSTAIN, RELEASE, ENVELOPE_STAGES } envelope_stage;

typedef struct opn_envelope {
    uint16_t level; /* 0 is the loudest */
    uint8_t stage;
    uint8_t flipped; /* by an SSG-type shape */
    uint8_t was_keyed;
} opn_envelope;

/* What the registers say. */
typedef struct envelope_shape {
    uint8_t rate[ENVELOPE_STAGES]; /* with key scaling; 0 stands still */
    uint8_t sustain_level;         /* in sixteens */
    uint8_t ssg_type;              /* 8 to 15, or 0 for none */
    bool flips_late;               /* as the YM2610 does */
    uint16_t total_level;
} envelope_shape;

envelope_shape opn_envelope_shape(const opn_registers *registers, unsigned offset,
                                  unsigned key_code, bool flips_late);

/* Envelopes move only in every third frame, a tick. This is the first tick from some frame on. */
typedef struct envelope_clock {
    unsigned frames_away, count;
} envelope_clock;

envelope_clock opn_envelope_clock(uint64_t frame);
envelope_clock opn_envelope_clock_after(envelope_clock clock, unsigned frames);

typedef struct envelope_frame {
    uint16_t level; /* that is heard in this frame */
    bool rewinds;   /* the phase, after it */
    bool is_steady; /* nothing changed, nor will before a tick or a change of key */
} envelope_frame;

envelope_frame opn_envelope_step(opn_envelope *envelope, const envelope_shape *shape,
                                 envelope_clock clock, bool keyed, bool by_pulse);

/* At least how many frames pass before a steady envelope moves. */
unsigned opn_envelope_rest(const opn_envelope *envelope, const envelope_shape *shape,
                           envelope_clock clock);

/* Only a key can change it now. */
static inline bool opn_envelope_is_over(const opn_envelope *envelope)
{
    return envelope->level == ENVELOPE_SILENT && envelope->stage == RELEASE &&
           !envelope->was_keyed && !envelope->flipped;
}

/* With an SSG-type shape's inversion. */
unsigned opn_envelope_shown(const opn_envelope *envelope, const envelope_shape *shape);

#endif
