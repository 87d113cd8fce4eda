/* The FM kernels for rows of frames, mostly with a lane for each frame. See vector_kernels.h. */
#ifndef OPL4_VECTOR_FM_ROWS_H
#define OPL4_VECTOR_FM_ROWS_H

#include <stdbool.h>

#include "dsp/arithmetic.h"
#include "opl4/kernels/vector_fm.h"

/* The top 16 of a phase's 19 bits. The other three come round again after each vector. */
typedef struct fm_sweep {
    u16v phases, step;
} fm_sweep;

VECTOR fm_sweep fm_start_sweep(uint32_t phase, uint32_t step)
{
    u16v carries =
        (all16(phase >> FM_PHASE_SHIFT & 7) + lane_numbers() * all16(step >> FM_PHASE_SHIFT & 7)) >>
        3;
    return (fm_sweep){all16(phase >> 16) + lane_numbers() * all16(step >> 16) + carries,
                      all16(LANES * step >> 16)};
}

VECTOR u16v fm_next_indexes(fm_sweep *sweep)
{
    u16v indexes = sweep->phases >> 6;
    sweep->phases += sweep->step;
    return indexes;
}

VECTOR fm_recipe fm_recipe_of(const fm_layer *layer, unsigned lane)
{
    return (fm_recipe){
        all16(layer->angle_scale[lane]), all16(layer->angle_bias[lane]),
        all16(layer->ramp_mask[lane]),   all16(layer->silent_bit[lane]),
        all16(layer->sign_mask[lane]),   all16(layer->sign_value[lane]),
    };
}

/* Two short loops let the CPU overlap more vectors than one long loop, and spare registers. */
KERNEL void fm_run_operator(const fm_tables *tables, const fm_run *run, unsigned count)
{
    (void)tables;
    fm_recipe recipe = fm_recipe_of(run->layer, run->lane);
    fm_sweep sweep = fm_start_sweep(run->phase, run->step);
    const int16_t *modulation = run->modulation;
    int16_t *row = run->row;
    u16v signs[FM_BLOCK_FRAMES / LANES];

    if (run->layer->waveform[run->lane] == 0) {
        for (size_t i = 0; i < count; i += LANES) {
            u16v phase = fm_next_indexes(&sweep) + load16(modulation + i);
            u16v negative = (u16v)((s16v)(phase << 6) >> 15);
            u16v entry = (phase ^ (u16v)((s16v)(phase << 7) >> 15)) & 255;
            signs[i / LANES] = negative;
            store16(row + i, load16(row + i) + log_sine(entry));
        }
    } else {
        for (size_t i = 0; i < count; i += LANES) {
            u16v phase = fm_next_indexes(&sweep) + load16(modulation + i);
            u16v attenuation = load16(row + i) + fm_waveform_attenuation(&recipe, phase);
            signs[i / LANES] = fm_signs(&recipe, phase);
            store16(row + i,
                    attenuation + fm_log_sine(phase * recipe.angle_scale + recipe.angle_bias));
        }
    }
    for (size_t i = 0; i < count; i += LANES)
        store16(row + i, power(load16(row + i)) ^ signs[i / LANES]);
}

KERNEL void fm_run_silent(const fm_tables *tables, const fm_run *run, unsigned count)
{
    (void)tables;
    fm_recipe recipe = fm_recipe_of(run->layer, run->lane);
    fm_sweep sweep = fm_start_sweep(run->phase, run->step);
    const int16_t *modulation = run->modulation;
    int16_t *row = run->row;
    for (size_t i = 0; i < count; i += LANES)
        store16(row + i, fm_signs(&recipe, fm_next_indexes(&sweep) + load16(modulation + i)));
}

enum { TILE = 8 };
typedef uint16_t tile_line __attribute__((vector_size(2 * TILE)));

/* Swaps the rows and the columns. */
VECTOR void transpose_tile(tile_line lines[TILE])
{
    UNROLLED
    for (unsigned round = 1; round < TILE; round *= 2) {
        tile_line next[TILE];
        UNROLLED
        for (size_t i = 0; i < TILE / 2; i++) {
            tile_line a = lines[i], b = lines[i + TILE / 2];
            next[2 * i] = (tile_line){a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3]};
            next[2 * i + 1] = (tile_line){a[4], b[4], a[5], b[5], a[6], b[6], a[7], b[7]};
        }
        UNROLLED
        for (size_t i = 0; i < TILE; i++)
            lines[i] = next[i];
    }
}

/* Copies TILE frames from a row for each lane to a vector for each frame, or back. */
VECTOR void fm_turn_rows(int16_t *const *rows, size_t frame, int16_t by_frame[][LANES],
                         unsigned lanes, bool back)
{
    for (size_t lane = 0; lane < lanes; lane += TILE) {
        tile_line lines[TILE];
        UNROLLED
        for (size_t i = 0; i < TILE; i++)
            memcpy(&lines[i], back ? by_frame[frame + i] + lane : rows[lane + i] + frame,
                   sizeof *lines);
        transpose_tile(lines);
        UNROLLED
        for (size_t i = 0; i < TILE; i++)
            memcpy(back ? rows[lane + i] + frame : by_frame[frame + i] + lane, &lines[i],
                   sizeof *lines);
    }
}

/* A lane for each loop. It takes as long for one as for a whole vector of them. */
VECTOR void fm_run_packed_loops(const fm_run *loops, unsigned lanes, unsigned count)
{
    fm_layer packed = {0};
    int16_t *rows[LANES];
    _Alignas(64) int16_t spare[FM_ROW] = {0}, by_frame[FM_BLOCK_FRAMES + TILE][LANES];
    for (unsigned lane = 0; lane < LANES; lane++)
        rows[lane] = lane < lanes ? loops[lane].row : spare;
    for (unsigned lane = 0; lane < lanes; lane++) {
        const fm_run *loop = &loops[lane];
        packed.phase[lane] = loop->phase;
        packed.step[lane] = loop->step;
        packed.input[lane] = loop->layer->input[loop->lane];
        packed.last[lane] = loop->layer->last[loop->lane];
        packed.before_last[lane] = loop->layer->before_last[loop->lane];
        opl4_fm_set_waveform(&packed, lane, loop->layer->waveform[loop->lane]);
    }

    fm_group state = fm_load_group(&packed, 0);
    fm_turn_rows(rows, 0, by_frame, lanes, false);
    for (size_t frame = 0; frame < count; frame += TILE) {
        fm_turn_rows(rows, frame + TILE, by_frame, lanes, false);
        for (size_t i = frame; i < frame + TILE; i++) {
            u16v feedback = multiply_high(state.last + state.before_last, load16(packed.input));
            store16(by_frame[i], fm_step(&packed, 0, &state, feedback, load16(by_frame[i])));
        }
        fm_turn_rows(rows, frame, by_frame, lanes, true);
    }
}

KERNEL void fm_run_loops(const fm_tables *tables, const fm_run *loops, unsigned loop_count,
                         unsigned count)
{
    enum { FEWEST_PACKED = 11 }; /* plain C is faster for fewer */
    unsigned lanes = smaller(loop_count, LANES);
    if (lanes < FEWEST_PACKED)
        lanes = 0;
    else
        fm_run_packed_loops(loops, lanes, count);
    opl4_fm_run_loops(tables, loops + lanes, loop_count - lanes, count);
}

KERNEL void fm_run_drums(const fm_drum_sources *sources, fm_drum_phases *phases, unsigned count)
{
    fm_drum_sources at = *sources;
    fm_sweep hi_hats = fm_start_sweep(at.hi_hat_phase, at.hi_hat_step);
    fm_sweep cymbals = fm_start_sweep(at.cymbal_phase, at.cymbal_step);
    fm_sweep late_cymbals = fm_start_sweep(at.cymbal_phase - at.cymbal_step, at.cymbal_step);
    for (size_t i = 0; i < count; i += LANES) {
        u16v hi_hat = fm_next_indexes(&hi_hats), cymbal = fm_next_indexes(&cymbals);
        u16v before = fm_next_indexes(&late_cymbals), noise = load16(at.noise + i);
        store16(phases->hi_hat + i, FM_HI_HAT_PHASE(FM_METAL(hi_hat, before), noise));
        store16(phases->snare + i, FM_SNARE_PHASE(hi_hat, noise));
        store16(phases->cymbal + i, FM_CYMBAL_PHASE(FM_METAL(hi_hat, cymbal)));
    }
}

KERNEL void fm_add_rows(const int16_t *const *rows, unsigned row_count, int32_t constant,
                        int32_t *sums, unsigned count)
{
    enum { ROWS_IN_16_BITS = 8 };
    for (size_t i = 0; i < count; i += LANES) {
        s32v low = (s32v){0} + constant, high = low;
        for (size_t row = 0; row < row_count;) {
            u16v part = {0};
            for (size_t end = smaller(row_count, (unsigned)row + ROWS_IN_16_BITS); row < end; row++)
                part += load16(rows[row] + i);
            low += multiply_pairs(widen(part, 0), all16(1));
            high += multiply_pairs(widen(part, 1), all16(1));
        }
        int32_t tail[LANES], *to = count - i < LANES ? tail : sums + i;
        store32(to, low);
        store32(to + WIDE_LANES, high);
        if (to == tail)
            memcpy(sums + i, tail, (count - i) * sizeof *sums);
    }
}

#endif
