/* The FM envelopes. Each slot is filed under the frames in which it can change, so that the frames
 * between cost nothing. Frames are numbered from 1 after reset. A set of slots is a bit mask. */
#ifndef OPL4_FM_ENVELOPE_H
#define OPL4_FM_ENVELOPE_H

#include "opl4/fm_registers.h"

typedef enum fm_stage { FM_ATTACK, FM_DECAY, FM_SUSTAIN, FM_RELEASE, FM_STAGES } fm_stage;

/* Clock 0 ticks in every frame. Clock z, from 1 to 13, ticks in the odd frames whose half has z - 1
 * trailing zeros. */
enum { FM_ENVELOPE_CLOCKS = 14 };

typedef struct fm_envelopes {
    uint16_t level[FM_SLOTS];
    uint8_t stage[FM_SLOTS];

    /* From the registers. */
    uint8_t rate[FM_SLOTS][FM_STAGES]; /* 0 to 63; 0 stands still */
    uint8_t sustain_level[FM_SLOTS];
    bool key[FM_SLOTS];

    /* The schedule, both ways round. */
    uint16_t slot_clocks[FM_SLOTS];
    uint64_t clock_slots[FM_ENVELOPE_CLOCKS];
} fm_envelopes;

void opl4_fm_envelopes_reset(fm_envelopes *envelopes);

/* Takes a slot's rates from the registers; `channel` is the offset of its leading channel. */
void opl4_fm_envelope_configure(fm_envelopes *envelopes, const fm_registers *registers,
                                unsigned slot, unsigned channel, bool key);

/* How many frames after `done` pass up to and including the next in which a slot is due. */
unsigned opl4_fm_envelopes_span(const fm_envelopes *envelopes, uint64_t done, unsigned limit);

uint64_t opl4_fm_envelopes_due(const fm_envelopes *envelopes, uint64_t frame);

/* Updates a slot at the end of a frame. Returns whether its note starts. */
bool opl4_fm_envelope_update(fm_envelopes *envelopes, unsigned slot, uint64_t frame);

/* Whether a note starts at the end of the next frame. Only a write can lead to that. */
bool opl4_fm_envelopes_starting(const fm_envelopes *envelopes);

/* The slots that are due in any of the `count` frames after `done`. */
uint64_t opl4_fm_envelopes_due_within(const fm_envelopes *envelopes, uint64_t done, unsigned count);

/* Takes a slot through those frames, in which its note must not start. `row` gets the attenuation
 * of each, with `offset` added to the level, and up to 16 values too many. */
void opl4_fm_envelope_run(fm_envelopes *envelopes, unsigned slot, uint64_t done, unsigned offset,
                          int16_t *row, unsigned count);

#endif
