#include "opn/lfo.h"

/* The divider is not compared: it matches as soon as it has all of these bits. */
static const uint8_t patterns[8] = {108, 77, 71, 67, 62, 44, 8, 5};

void opn_lfo_test(opn_lfo *lfo, const opn_registers *registers)
{
    unsigned pattern = patterns[opn_lfo_rate(registers)];
    if ((lfo->divider & pattern) == pattern) {
        lfo->divider = 0;
        lfo->position = (uint8_t)((lfo->position + 1) % LFO_POSITIONS);
    }
    if (!opn_lfo_is_on(registers))
        lfo->position = 0;
}

static unsigned frames_to_step(unsigned divider, unsigned pattern)
{
    unsigned next = divider + 1, missing = pattern & ~next;
    /* Counting on sets the highest missing bit, and clears all below it. */
    unsigned low_bits = missing ? UINT32_MAX >> leading_zeros(missing) : 0;
    return ((next & ~low_bits) | (pattern & low_bits)) - divider;
}

static unsigned tremolo_at(unsigned position)
{
    return 2 * (position < LFO_POSITIONS / 2 ? LFO_POSITIONS / 2 - 1 - position
                                             : position - LFO_POSITIONS / 2);
}

void opn_lfo_run(opn_lfo *lfo, const opn_registers *registers, lfo_track *track, unsigned count)
{
    vibrato_run *vibrato = track->vibrato;
    vibrato->position = lfo->position;
    for (unsigned frame = 0; frame < count;) {
        unsigned run =
            smaller(frames_to_step(lfo->divider, patterns[opn_lfo_rate(registers)]), count - frame);
        span_fill(track->tremolo + frame, tremolo_at(lfo->position), run);
        if (lfo->position / 4 != vibrato->position / 4)
            (++vibrato)->position = lfo->position;
        frame += run;
        vibrato->end = frame;
        lfo->divider = (uint8_t)(lfo->divider + run);
        opn_lfo_test(lfo, registers);
    }
}
