/* The FM engine of both chips. For a span, fm_control.c lays out each operator's phase and
 * attenuation, fm_render.c runs the operators, and fm_output.c sums them as each chip does. */
#ifndef OPN_FM_H
#define OPN_FM_H

#include "opn/envelope.h"
#include "opn/lfo.h"
#include "opn/timers.h"

enum { S1, S2, S3, S4 };

typedef struct fm_operator {
    opn_envelope envelope;
    uint32_t phase;
} fm_operator;

/* Two frames of a signal, the older first. */
enum { HISTORY = 2 };

typedef struct fm_channel {
    fm_operator slot[OPN_OPERATORS];
    int16_t outputs[OPN_OPERATORS][HISTORY];
    int16_t values[HISTORY]; /* the YM3438's sum of the carriers */
    uint8_t late_key;        /* S1 gets its key a frame after the others */
    uint8_t late_feedback;   /* and on the YM3438 its feedback too */
} fm_channel;

typedef struct opn_fm {
    opn_lfo lfo;
    fm_channel channel[OPN_CHANNELS];
} opn_fm;

enum {
    SINE_LENGTH = 1024,
    /* From this attenuation on, every output is 0. */
    INAUDIBLE = 832,
    /* Logarithms are doubled, and have the sign in bit 0. */
    LOGARITHM_PER_LEVEL = 8,
    LOGARITHMS = 2 * 2138 + LOGARITHM_PER_LEVEL * INAUDIBLE,
};

/* What drives an operator in each frame of a span. */
typedef struct fm_controls {
    uint16_t angle[SPAN_ROOM];       /* its low ten bits count */
    uint16_t attenuation[SPAN_ROOM]; /* as a logarithm */
} fm_controls;

/* A signal over a span. `now - 1` is the same signal a frame late. */
typedef struct fm_signal {
    int16_t frames[CHUNK + SPAN_ROOM];
} fm_signal;

static inline int16_t *fm_now(fm_signal *signal)
{
    return signal->frames + CHUNK;
}

/* Tables, and room to work in. None of it is state. */
typedef struct fm_workshop {
    uint16_t log_sine[SINE_LENGTH];
    int16_t power[LOGARITHMS];
    lfo_track lfo;
    fm_controls first_controls[OPN_CHANNELS], controls;
    fm_signal first[OPN_CHANNELS], later[OPN_OPERATORS - 1], nothing;
} fm_workshop;

typedef struct fm_span {
    opn_model model;
    const opn_registers *registers;
    envelope_clock clock;
    csm_pulses pulses;
    unsigned count;
    unsigned muted; /* a bit for each channel */
} fm_span;

void opn_fm_reset(opn_fm *fm);
void opn_fm_workshop_init(fm_workshop *workshop);

/* Adds to the sums. The YM2610 also adds to the frame after the span. */
void opn_fm_render(opn_fm *fm, fm_workshop *workshop, const fm_span *span, span_sums sums);

/* Whether an operator is silent throughout the span. Its phase then does not matter, since the next
 * key rewinds it. */
bool opn_fm_is_idle(const fm_channel *channel, const fm_span *span, unsigned number, unsigned slot);

void opn_fm_control(fm_channel *channel, const fm_span *span, unsigned number, unsigned slot,
                    const lfo_track *lfo, fm_controls *controls);

/* `outputs` are the four operators'. Each has its history, and a chunk of zeros after the span. */
void opn_fm_output(fm_channel *channel, const fm_span *span, unsigned number,
                   int16_t *const outputs[OPN_OPERATORS], span_sums sums);

/* The YM3438's DAC, which takes the place of channel 6. */
void opn_dac_output(const opn_registers *registers, span_sums sums, unsigned count);

#endif
