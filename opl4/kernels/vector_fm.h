/* The FM kernel, with a lane for each channel. See vector_kernels.h. */
#ifndef OPL4_VECTOR_FM_H
#define OPL4_VECTOR_FM_H

/* Two channels are not worth a vector of their own: the scalar units take them meanwhile. */
enum { FM_VECTOR_LANES = LANES < 16 ? 16 : LANES, FM_GROUPS = FM_VECTOR_LANES / LANES };

/* Measured for AVX2 and WebAssembly. For the others it is a guess from the width. */
#ifdef DSP_WASM_SIMD
enum { FM_MOST_LOOPS = FM_CHANNELS };
#else
enum { FM_MOST_LOOPS = LANES > 16 ? 6 : LANES == 16 ? 16 : 12 };
#endif

/* What changes in every frame, taken out of a layer so that it can stay in registers. */
typedef struct fm_group {
    u32v phase[2];
    u16v last, before_last;
} fm_group;

/* Feedback makes each frame wait for the last, so the longest chain of operations sets the speed.
 * This stops the compiler from moving what can be done beforehand into that chain. */
VECTOR u16v ready(u16v value)
{
#ifdef VECTOR_REGISTER
    __asm__("" : VECTOR_REGISTER(value));
#endif
    return value;
}

/* A waveform's arithmetic, as fm_layer has it. */
typedef struct fm_recipe {
    u16v angle_scale, angle_bias, ramp_mask, silent_bit, sign_mask, sign_value;
} fm_recipe;

VECTOR u16v fm_signs(const fm_recipe *recipe, u16v phase)
{
    return (u16v)((phase & recipe->sign_mask) == recipe->sign_value);
}

VECTOR u16v fm_waveform_attenuation(const fm_recipe *recipe, u16v phase)
{
    u16v ramp = (phase ^ (u16v)((s16v)(phase << 6) >> 15)) & recipe->ramp_mask;
    return (ramp << 3) + ((phase & recipe->silent_bit) << 4);
}

VECTOR u16v fm_log_sine(u16v angle)
{
    return log_sine(absolute16(angle) >> 7);
}

VECTOR u16v fm_operator_outputs(const fm_layer *layer, unsigned lane, u16v own_phase,
                                u16v modulation, u16v attenuation)
{
    fm_recipe recipe = {
        load16(layer->angle_scale + lane), load16(layer->angle_bias + lane),
        load16(layer->ramp_mask + lane),   load16(layer->silent_bit + lane),
        load16(layer->sign_mask + lane),   load16(layer->sign_value + lane),
    };
    u16v phase = own_phase + modulation, scale = recipe.angle_scale;
    attenuation += fm_waveform_attenuation(&recipe, phase);
    u16v negative = fm_signs(&recipe, phase);
    u16v angle = modulation * scale + ready(own_phase * scale + recipe.angle_bias);
    return power(fm_log_sine(angle) + ready(attenuation)) ^ negative;
}

VECTOR void fm_scalar_channel(fm_operators *operators, unsigned lane, int32_t sum[2])
{
    fm_layer *first = &operators->layer[0];
    int modulation = (first->last[lane] + first->before_last[lane]) * first->input[lane] >> 16;
    first->before_last[lane] = first->last[lane];
    UNROLLED
    for (fm_layer *layer = first; layer < first + 2; layer++) {
        uint16_t phase = (uint16_t)(fm_phase_index(layer->phase[lane]) + modulation);
        int16_t output =
            fm_operator_output(&operators->tables, fm_shape_index(layer->waveform[lane], phase),
                               layer->attenuation[lane]);
        layer->phase[lane] += layer->step[lane];
        if (layer == first)
            first->last[lane] = output;
        modulation = output & first[1].input[lane];
        sum[0] += output * layer->gain[0][lane];
        sum[1] += output * layer->gain[1][lane];
    }
}

VECTOR fm_group fm_load_group(const fm_layer *layer, unsigned lane)
{
    return (fm_group){
        {(u32v)load32(layer->phase + lane), (u32v)load32(layer->phase + lane + WIDE_LANES)},
        load16(layer->last + lane),
        load16(layer->before_last + lane),
    };
}

VECTOR u16v fm_advance(fm_group *state, const fm_layer *layer, unsigned lane)
{
    u16v index = low_halves((s32v)(state->phase[0] >> 22), (s32v)(state->phase[1] >> 22));
    state->phase[0] += (u32v)load32(layer->step + lane);
    state->phase[1] += (u32v)load32(layer->step + lane + WIDE_LANES);
    return index;
}

VECTOR u16v fm_step(const fm_layer *layer, unsigned lane, fm_group *own, u16v modulation,
                    u16v attenuation)
{
    u16v output =
        fm_operator_outputs(layer, lane, fm_advance(own, layer, lane), modulation, attenuation);
    own->before_last = own->last;
    own->last = output;
    return output;
}

VECTOR void fm_begin_frame(const fm_layer *first, fm_group state[FM_GROUPS])
{
    UNROLLED
    for (unsigned group = 0; group < FM_GROUPS; group++) {
        fm_group *own = &state[group];
        u16v factor = load16(first->input + group * LANES);
        fm_step(first, group * LANES, own, multiply_high(own->last + own->before_last, factor),
                load16(first->attenuation + group * LANES));
    }
}

/* `ahead` says that the next frame has been begun as well. */
VECTOR void fm_finish_frame(fm_operators *operators, unsigned layers, fm_group state[][FM_GROUPS],
                            bool ahead, int32_t *left, int32_t *right)
{
    s32v sum[2] = {{0}, {0}};
    UNROLLED
    for (unsigned group = 0; group < FM_GROUPS; group++) {
        unsigned lane = group * LANES;
        u16v output = ahead ? state[0][group].before_last : state[0][group].last;
        UNROLLED
        for (unsigned depth = 0; depth < layers; depth++) {
            const fm_layer *layer = &operators->layer[depth];
            if (depth)
                output =
                    fm_step(layer, lane, &state[depth][group], output & load16(layer->input + lane),
                            load16(layer->attenuation + lane));
            sum[0] += multiply_pairs(output, load16(layer->gain[0] + lane));
            sum[1] += multiply_pairs(output, load16(layer->gain[1] + lane));
        }
    }

    s32v total = add_pairs(sum[0], sum[1]);
    UNROLLED
    for (unsigned parts = WIDE_LANES / 2; parts > 1; parts /= 2)
        total = add_pairs(total, total);

    int32_t frame[2] = {total[0], total[1]};
    UNROLLED
    for (unsigned lane = FM_VECTOR_LANES; lane < FM_CHANNELS; lane++)
        fm_scalar_channel(operators, lane, frame);
    *left = frame[0];
    *right = frame[1];
}

VECTOR void fm_run_layers(fm_operators *operators, unsigned layers, int32_t *left, int32_t *right,
                          unsigned count)
{
    fm_group state[FM_LAYERS][FM_GROUPS];
    UNROLLED
    for (unsigned i = 0; i < layers * FM_GROUPS; i++) {
        const fm_layer *layer = &operators->layer[i / FM_GROUPS];
        unsigned lane = i % FM_GROUPS * LANES;
        state[i / FM_GROUPS][i % FM_GROUPS] = fm_load_group(layer, lane);
    }

    /* The first layer runs a frame ahead, so that the others can fill the time that it waits. */
    fm_begin_frame(operators->layer, state[0]);
    for (; count > 1; count--) {
        fm_begin_frame(operators->layer, state[0]);
        fm_finish_frame(operators, layers, state, true, left++, right++);
    }
    fm_finish_frame(operators, layers, state, false, left, right);

    UNROLLED
    for (unsigned i = 0; i < layers * FM_GROUPS; i++) {
        fm_layer *layer = &operators->layer[i / FM_GROUPS];
        unsigned lane = i % FM_GROUPS * LANES;
        const fm_group *own = &state[i / FM_GROUPS][i % FM_GROUPS];
        store32(layer->phase + lane, (s32v)own->phase[0]);
        store32(layer->phase + lane + WIDE_LANES, (s32v)own->phase[1]);
        if (i / FM_GROUPS % 2 == 0) {
            store16(layer->last + lane, own->last);
            store16(layer->before_last + lane, own->before_last);
        }
    }
}

KERNEL void fm_operate(fm_operators *operators, int32_t *left, int32_t *right, unsigned count)
{
    if (operators->layers == 2)
        fm_run_layers(operators, 2, left, right, count);
    else
        fm_run_layers(operators, FM_LAYERS, left, right, count);
}

#endif
