/* The FM kernels with a lane for each frame. See vector_kernels.h. */
#ifndef OPL4_VECTOR_FM_ROWS_H
#define OPL4_VECTOR_FM_ROWS_H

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
        store16(row + i, fm_magnitudes(load16(row + i)) ^ signs[i / LANES]);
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
