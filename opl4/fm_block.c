/* Renders a block of frames an operator at a time, so that each costs only what it needs. One that
 * stands still is a constant, and a silent one is only a sign. Only those with feedback must go
 * frame by frame. */
#include <string.h>

#include "opl4/fm.h"

enum {
    SLOT_DISTANCE = 3, /* from an operator to the next of its voice */
    MOST_GAIN = 2,
    CHUNK = 16,
};

typedef struct fm_block_work {
    _Alignas(64) int16_t rows[FM_SLOTS][FM_ROW];
    fm_drum_phases drums;
    opl4_fm *fm;
    const opl4_kernels *kernels;
    unsigned count;
    uint64_t due, silent; /* the rows of those that are due hold their attenuations */
    uint64_t constant;    /* these have their output only in their row's first place */
} fm_block_work;

static const int16_t no_modulation[FM_ROW] = {0};

static bool has_slot(uint64_t slots, unsigned slot)
{
    return slots >> slot & 1;
}

static fm_layer *layer_of(opl4_fm *fm, unsigned slot)
{
    return &fm->operators.layer[fm->layer[slot]];
}

static fm_run plain_run(fm_block_work *work, unsigned slot)
{
    const fm_layer *layer = layer_of(work->fm, slot);
    unsigned lane = work->fm->lane[slot];
    return (fm_run){layer,           lane, layer->phase[lane], layer->step[lane], no_modulation,
                    work->rows[slot]};
}

static void run_envelopes(fm_block_work *work)
{
    opl4_fm *fm = work->fm;
    work->due = opl4_fm_envelopes_due_within(&fm->envelopes, fm->frames_done, work->count);
    work->silent = 0;
    for (unsigned slot = 0; slot < FM_SLOTS; slot++)
        work->silent |=
            (uint64_t)(layer_of(fm, slot)->attenuation[fm->lane[slot]] >= FM_SILENT_ATTENUATION)
            << slot;

    for (uint64_t slots = work->due; slots; slots &= slots - 1) {
        unsigned slot = trailing_zeros(slots);
        if (fm->envelopes.stage[slot] == FM_ATTACK)
            work->silent &= ~(UINT64_C(1) << slot);
        opl4_fm_envelope_run(&fm->envelopes, slot, fm->frames_done, fm_level_offset(fm, slot),
                             work->rows[slot], work->count);
        fm_update_attenuation(fm, slot);
    }
}

static void fill_attenuations(fm_block_work *work, unsigned slot, const fm_run *run)
{
    if (!has_slot(work->due, slot))
        work->kernels->fill(run->row, 0x10001 * run->layer->attenuation[run->lane],
                            (work->count + 1) / 2);
}

/* Whether only the phase can change the output. */
static bool level_stands(const fm_block_work *work, unsigned slot)
{
    return has_slot(work->silent | ~work->due, slot);
}

static int16_t first_output(const fm_block_work *work, const fm_run *run, int modulation)
{
    uint16_t phase = (uint16_t)(fm_phase_index(run->phase) + modulation);
    return fm_operator_output(&work->fm->operators.tables,
                              fm_shape_index(run->layer->waveform[run->lane], phase),
                              run->layer->attenuation[run->lane]);
}

static void make_constant(fm_block_work *work, unsigned slot, int16_t output)
{
    work->constant |= UINT64_C(1) << slot;
    work->rows[slot][0] = output;
}

static void run_without_feedback(fm_block_work *work, unsigned slot, const fm_run *run)
{
    const fm_tables *tables = &work->fm->operators.tables;
    if (!run->step && run->modulation == no_modulation && level_stands(work, slot)) {
        make_constant(work, slot, first_output(work, run, 0));
    } else if (!has_slot(work->silent, slot)) {
        fill_attenuations(work, slot, run);
        work->kernels->fm_run_operator(tables, run, work->count);
    } else if (run->layer->sign_mask[run->lane]) {
        work->kernels->fm_run_silent(tables, run, work->count);
    } else {
        make_constant(work, slot, 0);
    }
}

static bool chunks_are_equal(const int16_t *a, const int16_t *b)
{
    uint64_t first[CHUNK / 4], second[CHUNK / 4];
    memcpy(first, a, sizeof first);
    memcpy(second, b, sizeof second);
    return !((first[0] ^ second[0]) | (first[1] ^ second[1]) | (first[2] ^ second[2]) |
             (first[3] ^ second[3]));
}

/* Outputs of 0 and -1 feed back 0 or -1, and that seldom changes the sign. */
static void run_silent_feedback(fm_block_work *work, fm_run run)
{
    _Alignas(64) int16_t fed_back[FM_ROW];
    int16_t *row = run.row, last = run.layer->last[run.lane],
            before_last = run.layer->before_last[run.lane];
    work->kernels->fm_run_silent(&work->fm->operators.tables, &run, work->count);
    run.phase -= FM_INDEX_STEP;
    run.row = fed_back;
    work->kernels->fm_run_silent(&work->fm->operators.tables, &run, work->count);

    for (size_t i = 0; i < work->count; i += CHUNK) {
        if (i + CHUNK <= work->count && chunks_are_equal(row + i, fed_back + i)) {
            last = row[i + CHUNK - 1];
            before_last = row[i + CHUNK - 2];
            continue;
        }
        for (size_t j = i; j < i + CHUNK && j < work->count; j++) {
            int fed = last | before_last;
            before_last = last;
            last = row[j] = (int16_t)((fed_back[j] & fed) | (row[j] & ~fed));
        }
    }
}

/* Returns the slots that it has done. */
static uint64_t run_feedback(fm_block_work *work)
{
    const fm_operators *operators = &work->fm->operators;
    const fm_layer *first = &operators->layer[0];
    fm_run loops[FM_CHANNELS];
    unsigned loop_count = 0;
    uint64_t done = 0;
    for (unsigned lane = 0; lane < FM_CHANNELS; lane++) {
        if (!first->input[lane])
            continue;
        unsigned slot = fm_channel_slot(lane, 0);
        fm_run run = plain_run(work, slot);
        int16_t last = first->last[lane], before_last = first->before_last[lane];
        bool silent = has_slot(work->silent, slot);
        done |= UINT64_C(1) << slot;
        if (silent && !first->sign_mask[lane]) {
            make_constant(work, slot, 0);
        } else if (!run.step && last == before_last && level_stands(work, slot) &&
                   last == first_output(work, &run, 2 * last * first->input[lane] >> 16)) {
            make_constant(work, slot, last);
        } else if (silent && (last == 0 || last == -1) && (before_last == 0 || before_last == -1)) {
            run_silent_feedback(work, run);
        } else {
            fill_attenuations(work, slot, &run);
            loops[loop_count++] = run;
        }
    }
    work->kernels->fm_run_loops(&operators->tables, loops, loop_count, work->count);
    return done;
}

static void run_drum(fm_block_work *work, unsigned slot, const int16_t *phases)
{
    fm_run run = plain_run(work, slot);
    run.phase = run.step = 0;
    run.modulation = phases;
    run_without_feedback(work, slot, &run);
}

/* Returns the slots that it has done. */
static uint64_t run_drums(fm_block_work *work)
{
    fm_rhythm *rhythm = &work->fm->rhythm;
    uint16_t noise[FM_ROW];
    opl4_fm_rhythm_noise(rhythm, work->fm->frames_done, noise, work->count);
    fm_run hi_hat = plain_run(work, FM_HI_HAT), cymbal = plain_run(work, FM_CYMBAL);
    fm_drum_sources sources = {hi_hat.phase, hi_hat.step, cymbal.phase, cymbal.step, noise};
    work->kernels->fm_run_drums(&sources, &work->drums, work->count);

    /* The cymbal may have had another step in the frame before the block. */
    unsigned metal = FM_METAL(fm_phase_index(hi_hat.phase), rhythm->cymbal_phase);
    work->drums.hi_hat[0] = (int16_t)FM_HI_HAT_PHASE(metal, noise[0]);
    rhythm->cymbal_phase = fm_phase_index(cymbal.phase + (work->count - 1) * cymbal.step);

    run_drum(work, FM_HI_HAT, work->drums.hi_hat);
    run_drum(work, FM_SNARE, work->drums.snare);
    run_drum(work, FM_CYMBAL, work->drums.cymbal);
    return 1U << FM_HI_HAT | 1U << FM_SNARE | 1U << FM_CYMBAL;
}

static void run_chained(fm_block_work *work, unsigned slot)
{
    fm_run run = plain_run(work, slot);
    if (run.layer->input[run.lane]) {
        const int16_t *input = work->rows[slot - SLOT_DISTANCE];
        if (has_slot(work->constant, slot - SLOT_DISTANCE))
            run.phase += (uint32_t)input[0] * FM_INDEX_STEP;
        else
            run.modulation = input;
    }
    run_without_feedback(work, slot, &run);
}

/* What is heard on one side. A row with a gain of 2 is there twice. */
typedef struct side_terms {
    const int16_t *rows[MOST_GAIN * (FM_SLOTS + 1)];
    unsigned row_count;
    int32_t constant;
} side_terms;

static bool sides_are_equal(const side_terms *a, const side_terms *b)
{
    bool equal = a->row_count == b->row_count && a->constant == b->constant;
    for (unsigned row = 0; equal && row < a->row_count; row++)
        equal = a->rows[row] == b->rows[row];
    return equal;
}

static void finish_slot(fm_block_work *work, unsigned slot, bool drum, side_terms sides[2])
{
    opl4_fm *fm = work->fm;
    fm_layer *layer = layer_of(fm, slot);
    unsigned lane = fm->lane[slot];
    const int16_t *row = work->rows[slot];
    bool constant = has_slot(work->constant, slot);
    layer->phase[lane] += work->count * layer->step[lane];
    if (fm->layer[slot] % 2 == 0) {
        layer->last[lane] = row[constant ? 0 : work->count - 1];
        layer->before_last[lane] = row[constant ? 0 : work->count - 2];
    }

    const int16_t *drum_gains =
        slot == FM_CYMBAL ? fm->drum_gains.cymbal : fm->drum_gains.hi_hat_and_snare;
    for (unsigned side = 0; side < 2; side++) {
        side_terms *terms = &sides[side];
        int gain = drum ? drum_gains[side] : layer->gain[side][lane];
        if (constant) {
            terms->constant += gain * row[0];
        } else {
            terms->rows[terms->row_count] = terms->rows[terms->row_count + 1] = row;
            terms->row_count += (unsigned)gain;
        }
    }
}

void opl4_fm_render_block(opl4_fm *fm, const opl4_kernels *kernels, int32_t *left, int32_t *right,
                          unsigned count)
{
    fm_block_work work;
    work.fm = fm;
    work.kernels = kernels;
    work.count = count;
    work.constant = 0;
    run_envelopes(&work);
    uint64_t drums = fm_rhythm_mode(&fm->registers) ? run_drums(&work) : 0;
    uint64_t done = drums | run_feedback(&work);

    side_terms sides[2];
    sides[0].row_count = sides[1].row_count = 0;
    sides[0].constant = sides[1].constant = 0;
    for (unsigned slot = 0; slot < FM_SLOTS; slot++) {
        if (!has_slot(done, slot))
            run_chained(&work, slot);
        finish_slot(&work, slot, has_slot(drums, slot), sides);
    }
    kernels->fm_add_rows(sides[0].rows, sides[0].row_count, sides[0].constant, left, count);
    if (sides_are_equal(&sides[0], &sides[1]))
        memcpy(right, left, count * sizeof *right);
    else
        kernels->fm_add_rows(sides[1].rows, sides[1].row_count, sides[1].constant, right, count);
}
