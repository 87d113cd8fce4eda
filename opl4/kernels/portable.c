/* The kernels in plain C: the definition of what the other sets must give. Loops of a fixed length
 * are so that a compiler can vectorise them. */
#include <string.h>

#include "opl4/kernels/kernels.h"

enum { PADDED_CHANNELS = 24, CHUNK = 8, MOST_LOOPS_IN_BLOCKS = 14 };

static inline void run_layer(fm_layer *restrict layer, const fm_tables *tables,
                             const int16_t *restrict modulation, int16_t *restrict output,
                             unsigned lanes)
{
    uint16_t index[PADDED_CHANNELS];
    for (unsigned lane = 0; lane < PADDED_CHANNELS; lane++) {
        uint16_t phase = (uint16_t)(fm_phase_index(layer->phase[lane]) + modulation[lane]);
        index[lane] = fm_shape_index(layer->waveform[lane], phase);
        layer->phase[lane] += layer->step[lane];
    }
#pragma GCC unroll 18
    for (unsigned lane = 0; lane < lanes; lane++)
        output[lane] = fm_operator_output(tables, index[lane], layer->attenuation[lane]);
}

static inline void remember(fm_layer *restrict layer, const int16_t *restrict output)
{
    for (unsigned lane = 0; lane < PADDED_CHANNELS; lane++) {
        layer->before_last[lane] = layer->last[lane];
        layer->last[lane] = output[lane];
    }
}

static inline void run_modulated(fm_operators *operators, unsigned depth,
                                 int16_t output[][PADDED_CHANNELS], unsigned lanes)
{
    fm_layer *layer = &operators->layer[depth];
    int16_t modulation[PADDED_CHANNELS];
    for (unsigned lane = 0; lane < PADDED_CHANNELS; lane++)
        modulation[lane] = (int16_t)(output[depth - 1][lane] & layer->input[lane]);
    run_layer(layer, &operators->tables, modulation, output[depth], lanes);
}

static inline int32_t heard(const fm_operators *operators, int16_t output[][PADDED_CHANNELS],
                            unsigned side)
{
    int32_t sum = 0;
    for (unsigned depth = 0; depth < operators->layers; depth++)
        for (unsigned lane = 0; lane < PADDED_CHANNELS; lane++)
            sum += output[depth][lane] * operators->layer[depth].gain[side][lane];
    return sum;
}

static void fm_operate(fm_operators *operators, int32_t *left, int32_t *right, unsigned count)
{
    fm_layer *first = &operators->layer[0];
    int16_t output[FM_LAYERS][PADDED_CHANNELS] = {{0}};
    for (unsigned i = 0; i < count; i++) {
        int16_t feedback[PADDED_CHANNELS];
        for (unsigned lane = 0; lane < PADDED_CHANNELS; lane++) {
            int16_t sum = (int16_t)(first->last[lane] + first->before_last[lane]);
            feedback[lane] = (int16_t)(sum * first->input[lane] >> 16);
        }
        run_layer(first, &operators->tables, feedback, output[0], FM_CHANNELS);
        remember(first, output[0]);
        run_modulated(operators, 1, output, FM_CHANNELS);
        if (operators->layers > 2) {
            run_modulated(operators, 2, output, FM_DEEP_LANES);
            remember(&operators->layer[2], output[2]);
            run_modulated(operators, 3, output, FM_DEEP_LANES);
        }
        left[i] = heard(operators, output, 0);
        right[i] = heard(operators, output, 1);
    }
}

static inline uint16_t next_shape(const uint16_t *shapes, fm_run *run, size_t frame)
{
    unsigned phase = fm_phase_index(run->phase) + (uint16_t)run->modulation[frame];
    run->phase += run->step;
    return shapes[phase % FM_WAVE_LENGTH];
}

static void fm_run_operator(const fm_tables *tables, const fm_run *run, unsigned count)
{
    fm_run at = *run;
    const uint16_t *shapes = tables->shape + fm_shape_index(at.layer->waveform[at.lane], 0);
    for (size_t i = 0; i < count; i++)
        at.row[i] = tables->amplitude[next_shape(shapes, &at, i) + 2 * at.row[i]];
}

static void fm_run_silent(const fm_tables *tables, const fm_run *run, unsigned count)
{
    (void)tables;
    fm_run at = *run;
    uint16_t mask = at.layer->sign_mask[at.lane], value = at.layer->sign_value[at.lane];
    for (size_t i = 0; i < count; i += CHUNK) {
        int16_t signs[CHUNK];
        for (size_t j = 0; j < CHUNK; j++, at.phase += at.step)
            signs[j] =
                (int16_t) - (((fm_phase_index(at.phase) + at.modulation[i + j]) & mask) == value);
        memcpy(at.row + i, signs, sizeof signs);
    }
}

static void fm_run_drums(const fm_drum_sources *sources, fm_drum_phases *phases, unsigned count)
{
    fm_drum_sources at = *sources;
    for (size_t i = 0; i < count; i++) {
        unsigned hi_hat = fm_phase_index(at.hi_hat_phase), cymbal = fm_phase_index(at.cymbal_phase);
        unsigned before = fm_phase_index(at.cymbal_phase - at.cymbal_step), noise = at.noise[i];
        phases->hi_hat[i] = (int16_t)FM_HI_HAT_PHASE(FM_METAL(hi_hat, before), noise);
        phases->snare[i] = (int16_t)FM_SNARE_PHASE(hi_hat, noise);
        phases->cymbal[i] = (int16_t)FM_CYMBAL_PHASE(FM_METAL(hi_hat, cymbal));
        at.hi_hat_phase += at.hi_hat_step;
        at.cymbal_phase += at.cymbal_step;
    }
}

static void fm_add_rows(const int16_t *const *rows, unsigned row_count, int32_t constant,
                        int32_t *sums, unsigned count)
{
    int32_t total[FM_ROW];
    for (size_t i = 0; i < count; i += CHUNK)
        for (size_t j = 0; j < CHUNK; j++)
            total[i + j] = constant;
    for (size_t row = 0; row < row_count; row++)
        for (size_t i = 0; i < count; i += CHUNK)
            for (size_t j = 0; j < CHUNK; j++)
                total[i + j] += rows[row][i + j];
    memcpy(sums, total, count * sizeof *sums);
}

static inline void decode_format(unsigned format, const uint8_t *restrict bytes,
                                 int16_t *restrict samples, unsigned count)
{
    for (unsigned i = 0; i < count; i += 2, bytes += wave_pair_size(format)) {
        samples[i] = wave_decode_one(format, bytes, 0);
        samples[i + 1] = wave_decode_one(format, bytes, 1);
    }
}

static void wave_decode(unsigned format, const uint8_t *bytes, int16_t *samples, unsigned count)
{
    if (format == WAVE_8_BITS)
        decode_format(WAVE_8_BITS, bytes, samples, count);
    else if (format == WAVE_12_BITS)
        decode_format(WAVE_12_BITS, bytes, samples, count);
    else
        decode_format(WAVE_16_BITS, bytes, samples, count);
}

static void wave_interpolate(const int16_t *source, uint32_t offset, uint32_t step,
                             int16_t *samples, unsigned count)
{
    for (unsigned i = 0; i < count; i++, offset += step) {
        const int16_t *pair = source + (offset >> 16);
        samples[i] = wave_between(pair[0], pair[1], (uint16_t)offset);
    }
}

/* The attenuation seldom changes within a chunk, and then one gain serves it all. */
static inline void envelope_gains(const wave_amplifier *amplifier, uint32_t lfo,
                                  const uint16_t *restrict levels, uint16_t *restrict gains)
{
    uint16_t tremolo = wave_tremolo_attenuation(lfo, amplifier->tremolo_depth);
    uint32_t last_lfo = lfo + (CHUNK - 1U) * amplifier->lfo_step;
    bool steady = !memcmp(levels, levels + 1, (CHUNK - 1) * sizeof *levels) &&
                  tremolo == wave_tremolo_attenuation(last_lfo, amplifier->tremolo_depth);
    if (steady) {
        uint16_t gain = wave_gain(levels[0] + tremolo);
        for (unsigned i = 0; i < CHUNK; i++)
            gains[i] = gain;
        return;
    }
    for (unsigned i = 0; i < CHUNK; i++, lfo += amplifier->lfo_step)
        gains[i] = wave_gain(levels[i] + wave_tremolo_attenuation(lfo, amplifier->tremolo_depth));
}

/* sample * gain >> 15, in 16 bits. Twice the gain, taken as signed, is 65536 too small from a half
 * up. */
static inline int16_t scaled(int16_t sample, uint16_t gain)
{
    return (int16_t)((sample * (int16_t)(2 * gain) >> 16) + (gain >= 0x4000 ? sample : 0));
}

static void wave_amplify(const wave_amplifier *amplifier, uint32_t lfo, const int16_t *samples,
                         const uint16_t *levels, const uint16_t *gains, int32_t *restrict left,
                         int32_t *restrict right, unsigned count)
{
    wave_amplifier own = *amplifier;
    uint16_t left_pan = (uint16_t)(own.pan[0] << 10), right_pan = (uint16_t)(own.pan[1] << 10);
    for (size_t i = 0; i < count; i += CHUNK, lfo += CHUNK * (uint32_t)own.lfo_step) {
        uint16_t envelope[CHUNK];
        envelope_gains(&own, lfo, levels + i, envelope);
        for (size_t j = 0; j < CHUNK; j++) {
            int16_t sample = scaled(scaled(samples[i + j], envelope[j]), gains[i + j]);
            left[i + j] += scaled(sample, left_pan);
            right[i + j] += scaled(sample, right_pan);
        }
    }
}

static void fill(void *values, int32_t value, unsigned count)
{
    const int32_t chunk[4] = {value, value, value, value};
    for (size_t i = 0; i < count; i += 4)
        memcpy((char *)values + i * sizeof value, chunk, sizeof chunk);
}

const opl4_kernels *opl4_kernels_portable(void)
{
    static const opl4_kernels kernels = {
        fm_operate,           fm_run_operator, fm_run_silent,    opl4_fm_run_loops, fm_run_drums,
        fm_add_rows,          wave_decode,     wave_interpolate, wave_amplify,      fill,
        MOST_LOOPS_IN_BLOCKS,
    };
    return &kernels;
}
