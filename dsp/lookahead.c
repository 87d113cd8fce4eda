#include "dsp/lookahead.h"

/* In frames. They were tuned with bench/pulls; no choice changes a sample. */
enum {
    LARGEST_SMALL_PULL = 64,
    SHORTEST_QUIET = 3,
    MOST_JITTER = 4, /* of a steady tick */
    BLIND_SPAN = 96, /* with no tick to go by, it balances the cost of blocks and of going back */
    SPAN_PER_QUIET = 8, /* even if it is all wasted, that is cheaper than a block for each frame */
};

static uint64_t shorter(uint64_t one, uint64_t other)
{
    return one < other ? one : other;
}

/* Not every tick has a write, so a gap may be several periods. */
void dsp_lookahead_start_burst(dsp_lookahead *plan, uint64_t cycle)
{
    uint64_t gap = cycle - plan->burst_start, most = MOST_JITTER * plan->frame;
    uint64_t rest = plan->period ? gap % plan->period : gap;
    uint64_t miss = plan->period ? shorter(rest, plan->period - rest) : most + 1;
    plan->is_steady = miss <= most;
    plan->jitter -= plan->jitter / 8;
    if (plan->jitter < 2 * miss)
        plan->jitter = shorter(2 * miss, most);
    if (!plan->is_steady)
        plan->period = rest > LOOKAHEAD_BURST_GAP * plan->frame ? rest : gap;
    plan->burst_start = cycle;
}

uint64_t dsp_lookahead_end(const dsp_lookahead *plan, uint64_t start, uint64_t cycle)
{
    uint64_t frame = plan->frame, quiet = cycle - plan->last_change;
    if (!frame || cycle - start > LARGEST_SMALL_PULL * frame || quiet < SHORTEST_QUIET * frame)
        return cycle;
    quiet = shorter(quiet, UINT32_MAX);
    uint64_t most = BLIND_SPAN * frame + quiet / SPAN_PER_QUIET;
    if (plan->is_steady && plan->period) {
        /* It stops just before the next tick, and gets past that in a short block. */
        uint64_t jitter = plan->jitter;
        uint64_t phase = (cycle - plan->burst_start + jitter) % plan->period;
        most = (phase < 2 * jitter ? 2 * jitter : plan->period) - phase;
    }
    return cycle + shorter(quiet * SPAN_PER_QUIET, most);
}
