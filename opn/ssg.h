/* The YM2610's SSG: three square waves, a noise and an envelope, as in a YM2149. */
#ifndef OPN_SSG_H
#define OPN_SSG_H

#include "opn/opn.h"
#include "opn/registers.h"
#include "opn/span.h"

enum {
    SSG_SPAN_FRAMES = SPAN_FRAMES * OPN_FM_FRAME_CYCLES / OPN_SSG_FRAME_CYCLES + 1,
    SSG_ROOM = SSG_SPAN_FRAMES + 2 * CHUNK,
    SSG_FULL_LEVEL = 10000,
    SSG_NOISE_MASK = 0x1FFFF,
    /* The first ramp, and two that stand for all later ones. */
    SSG_ENVELOPE_POSITIONS = 96,
};

typedef struct ssg_tone {
    uint16_t counter;
    uint8_t is_low;
} ssg_tone;

typedef struct ssg_envelope {
    uint16_t counter;
    uint8_t position, step_is_due, restarts;
} ssg_envelope;

typedef struct opn_ssg {
    ssg_tone tone[OPN_SSG_CHANNELS];
    uint16_t noise_counter;
    uint32_t noise;
    ssg_envelope envelope;
} opn_ssg;

void opn_ssg_reset(opn_ssg *ssg);

/* May write a chunk too many. `muted` has a bit for each channel. */
void opn_ssg_render(opn_ssg *ssg, const opn_registers *registers, unsigned muted, int32_t *output,
                    unsigned count);

/* What a channel gives while neither its tone nor the noise silences it. */
unsigned opn_ssg_level(const opn_ssg *ssg, const opn_registers *registers, unsigned channel);

/* Whether its volume or the envelope can make it sound. */
static inline bool opn_ssg_is_on(const opn_registers *registers, unsigned channel)
{
    return opn_ssg_has_envelope(registers, channel) || opn_ssg_volume(registers, channel);
}

#endif
