/* The LFO. */
#ifndef OPN_LFO_H
#define OPN_LFO_H

#include "opn/registers.h"
#include "opn/span.h"

enum { LFO_POSITIONS = 128, LFO_MOST_DIVIDER = 127 };

typedef struct opn_lfo {
    uint8_t position, divider;
} opn_lfo;

/* The vibrato stands at `position` until frame `end`. */
typedef struct vibrato_run {
    unsigned end, position;
} vibrato_run;

/* The LFO over a span. The vibrato moves in every fourth step, and a step has at least 5 frames. */
typedef struct lfo_track {
    uint16_t tremolo[SPAN_ROOM];
    vibrato_run vibrato[SPAN_FRAMES / 20 + 3];
} lfo_track;

/* After each frame, and after each write to its register. */
void opn_lfo_test(opn_lfo *lfo, const opn_registers *registers);

void opn_lfo_run(opn_lfo *lfo, const opn_registers *registers, lfo_track *track, unsigned count);

#endif
