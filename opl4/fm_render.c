/* Cuts the FM part's time into blocks and spans, and does what changes between them. */
#include "opl4/fm.h"

enum { TREMOLO_STEP_FRAMES = 64, TREMOLO_STEPS = 210, VIBRATO_STEP_FRAMES = 1024 };

enum { SHORTEST_BLOCK = 16 }; /* fewer frames do not repay the setting up */

/* Each brings an LFO up to the next frame, and returns for how many frames it then stays. */

static unsigned follow_tremolo(opl4_fm *fm)
{
    unsigned position = (unsigned)(fm->frames_done / TREMOLO_STEP_FRAMES % TREMOLO_STEPS);
    unsigned height = smaller(position, TREMOLO_STEPS - position);
    unsigned shift = fm_deep_tremolo(&fm->registers) ? 2 : 4, below = bit_field(height, 0, shift);
    if (height >> shift != fm->tremolo) {
        fm->tremolo = height >> shift;
        for (uint64_t slots = fm->tremolo_slots; slots; slots &= slots - 1)
            fm_update_attenuation(fm, trailing_zeros(slots));
    }
    unsigned steps = position < TREMOLO_STEPS / 2
                         ? smaller((1U << shift) - below, TREMOLO_STEPS / 2 - position)
                         : below + 1;
    return steps * TREMOLO_STEP_FRAMES - (unsigned)(fm->frames_done % TREMOLO_STEP_FRAMES);
}

static unsigned follow_vibrato(opl4_fm *fm)
{
    uint64_t frame = fm->frames_done + 1;
    unsigned position = (unsigned)(frame / VIBRATO_STEP_FRAMES % 8);
    if (position != fm->vibrato_position) {
        fm->vibrato_position = position;
        for (uint64_t slots = fm->vibrato_slots; slots; slots &= slots - 1)
            fm_update_step(fm, trailing_zeros(slots));
    }
    return VIBRATO_STEP_FRAMES - (unsigned)(frame % VIBRATO_STEP_FRAMES);
}

static void update_envelopes(opl4_fm *fm)
{
    uint64_t due = opl4_fm_envelopes_due(&fm->envelopes, fm->frames_done);
    unsigned started = 0;
    for (; due; due &= due - 1) {
        unsigned slot = trailing_zeros(due);
        if (opl4_fm_envelope_update(&fm->envelopes, slot, fm->frames_done)) {
            /* It advanced from 0 in the frame that is just over. */
            fm_layer *layer = &fm->operators.layer[fm->layer[slot]];
            layer->phase[fm->lane[slot]] = layer->step[fm->lane[slot]];
            started |= 1U << fm->lane[slot];
        }
        fm_update_attenuation(fm, slot);
    }
    for (; started; started &= started - 1)
        fm->notes[trailing_zeros(started)]++;
}

static void render_with_drums(opl4_fm *fm, const opl4_kernels *kernels, int32_t *left,
                              int32_t *right, unsigned count)
{
    const fm_layer *first = &fm->operators.layer[0];
    unsigned lane = fm_slot_channel(FM_HI_HAT);
    fm_hi_hat_history history = {first->last[lane], first->before_last[lane]};
    kernels->fm_operate(&fm->operators, left, right, count);
    opl4_fm_rhythm_add(&fm->rhythm, &fm->operators, &fm->drum_gains, history, fm->frames_done, left,
                       right, count);
}

static bool history_is_flat(const fm_layer *first)
{
    int difference = 0;
    for (unsigned lane = 0; lane < FM_LANES; lane++)
        difference |= first->last[lane] ^ first->before_last[lane];
    return !difference;
}

/* With no phase moving, three equal outputs in a row repeat for ever. This is an idle chip. */
static void render_standing(opl4_fm *fm, const opl4_kernels *kernels, int32_t *left, int32_t *right,
                            unsigned count)
{
    unsigned made = 0;
    for (unsigned flat = 0; flat < 2 && made < count; made++) {
        kernels->fm_operate(&fm->operators, left + made, right + made, 1);
        flat = history_is_flat(&fm->operators.layer[0]) ? flat + 1 : 0;
    }
    if (made < count) {
        kernels->fill(left + made, left[made - 1], count - made);
        kernels->fill(right + made, right[made - 1], count - made);
    }
}

/* Runs all operators up to the next frame in which an envelope is due, and returns how far. */
static unsigned render_span(opl4_fm *fm, const opl4_kernels *kernels, int32_t *left, int32_t *right,
                            unsigned limit)
{
    unsigned span = opl4_fm_envelopes_span(&fm->envelopes, fm->frames_done, limit);
    if (fm_rhythm_mode(&fm->registers))
        render_with_drums(fm, kernels, left, right, span);
    else if (fm->moving_slots)
        kernels->fm_operate(&fm->operators, left, right, span);
    else
        render_standing(fm, kernels, left, right, span);
    fm->frames_done += span;
    update_envelopes(fm);
    return span;
}

/* Both ways give the same frames, so this only has to guess the faster. */
static bool suits_blocks(const opl4_fm *fm, const opl4_kernels *kernels)
{
    if (fm_rhythm_mode(&fm->registers))
        return true;
    const fm_layer *first = &fm->operators.layer[0];
    int loops = 0;
    for (unsigned lane = 0; lane < FM_LANES; lane++)
        loops += (first->input[lane] != 0) & (first->step[lane] != 0) &
                 (first->attenuation[lane] < FM_SILENT_ATTENUATION);
    return fm->moving_slots && (unsigned)loops <= kernels->fm_most_loops * fm->operators.layers / 2;
}

void opl4_fm_render(opl4_fm *fm, const opl4_kernels *kernels, int32_t *left, int32_t *right,
                    unsigned count)
{
    if (fm->stale_slots)
        opl4_fm_refresh(fm);

    for (unsigned made = 0; made < count;) {
        unsigned until = smaller(count, made + smaller(follow_tremolo(fm), follow_vibrato(fm)));
        bool blocks = until - made >= SHORTEST_BLOCK && suits_blocks(fm, kernels);
        for (unsigned span; made < until; made += span) {
            span = until - made;
            if (blocks && span >= SHORTEST_BLOCK && !opl4_fm_envelopes_starting(&fm->envelopes)) {
                span = smaller(span, FM_BLOCK_FRAMES);
                opl4_fm_render_block(fm, kernels, left + made, right + made, span);
                fm->frames_done += span;
            } else {
                span = render_span(fm, kernels, left + made, right + made, span);
            }
        }
    }
}
