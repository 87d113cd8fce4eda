/* Decides how far to render ahead of a small pull. Starting a block costs as much as some 16
 * frames, so a chip makes a long block early. If a write then lands inside it, the chip goes back.
 */
#ifndef DSP_LOOKAHEAD_H
#define DSP_LOOKAHEAD_H

#include <stdbool.h>
#include <stdint.h>

/* Times are in cycles. All zero is off. */
typedef struct dsp_lookahead {
    uint64_t frame; /* its length; set this to switch it on */
    uint64_t last_change;
    /* Replayers write in bursts, on a steady tick. */
    uint64_t burst_start, period;
    uint64_t jitter; /* how far from its time the next burst may be */
    bool is_steady;
} dsp_lookahead;

enum { LOOKAHEAD_BURST_GAP = 96 }; /* frames without a change that end a burst */

void dsp_lookahead_start_burst(dsp_lookahead *plan, uint64_t cycle);

/* Call it for all that needs the chip as it is at `cycle`. */
static inline void dsp_lookahead_note_change(dsp_lookahead *plan, uint64_t cycle)
{
    if (plan->frame && cycle - plan->last_change > LOOKAHEAD_BURST_GAP * plan->frame)
        dsp_lookahead_start_burst(plan, cycle);
    plan->last_change = cycle;
}

/* How far to render for a pull at `cycle`, when all is made up to `start`. `cycle` means no
 * further.
 */
uint64_t dsp_lookahead_end(const dsp_lookahead *plan, uint64_t start, uint64_t cycle);

#endif
