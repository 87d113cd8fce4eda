#include "tests/opl4/kernel_checks.h"

#include <string.h>

#include "opl4/kernels/kernels.h"
#include "opl4/tables.h"
#include "opn/tables.h"
#include "tests/support/random.h"

enum { MOST = 200, ROOM = 5 * MOST + CONVERTER_MOST_TAPS + FILTER_SLACK, ROUNDS = 2000 };

/* Each check makes its input from a seed, and leaves its results here. */
typedef struct {
    int32_t wide[2][ROOM];
    int16_t narrow[ROOM];
    int16_t rows[FM_CHANNELS][MOST];
    fm_layer layers[FM_LAYERS];
} results;

static uint64_t seed;

static int16_t random_sample(void)
{
    uint32_t bits = random_bits(&seed);
    return (int16_t)(bits >> 29 ? bits : bits % 2 ? 0x7FFF : 0x8000);
}

static const int16_t *random_samples(void)
{
    static int16_t samples[ROOM];
    for (int i = 0; i < ROOM; i++)
        samples[i] = random_sample();
    return samples;
}

static void random_sums(int32_t *sums, unsigned count, uint32_t range)
{
    for (unsigned i = 0; i < count; i++)
        sums[i] = (int32_t)random_below(&seed, 2 * range + 1) - (int32_t)range;
}

static void random_operator(fm_layer *layer, unsigned lane, bool first)
{
    layer->phase[lane] = random_bits(&seed) << FM_PHASE_SHIFT;
    layer->step[lane] = random_bits(&seed) << FM_PHASE_SHIFT;
    layer->attenuation[lane] = (uint16_t)(8 * (random_below(&seed, 512) >> random_below(&seed, 9)));
    opl4_fm_set_waveform(layer, lane, random_below(&seed, FM_WAVEFORMS));
    layer->input[lane] =
        (int16_t)(first ? (128 << random_below(&seed, 8)) & ~128 : -(int)random_below(&seed, 2));
    layer->gain[0][lane] = (int16_t)random_below(&seed, 3);
    layer->gain[1][lane] = (int16_t)random_below(&seed, 3);
    layer->last[lane] = (int16_t)(random_sample() / 9);
    layer->before_last[lane] = (int16_t)(random_sample() / 9);
}

static fm_operators operators;

static void clear_operators(void)
{
    if (!operators.layers)
        opl4_fm_tables_init(&operators.tables);
    memset(operators.layer, 0, sizeof operators.layer);
    operators.layers = 2 + 2 * random_below(&seed, 2);
}

static void check_fm(const opl4_kernels *set, unsigned count, results *out)
{
    clear_operators();
    for (unsigned depth = 0; depth < operators.layers; depth++)
        for (unsigned lane = 0; lane < (depth < 2 ? FM_CHANNELS : FM_DEEP_LANES); lane++)
            random_operator(&operators.layer[depth], lane, depth == 0);
    set->fm_operate(&operators, out->wide[0], out->wide[1], count);
    for (unsigned depth = 0; depth < FM_LAYERS; depth++) {
        const fm_layer *from = &operators.layer[depth];
        size_t size = (depth < 2 ? FM_CHANNELS : FM_DEEP_LANES) * sizeof(int16_t);
        memcpy(out->layers[depth].phase, from->phase, sizeof from->phase);
        memcpy(out->layers[depth].last, from->last, size);
        memcpy(out->layers[depth].before_last, from->before_last, size);
    }
}

static void check_fm_run(const opl4_kernels *set, unsigned count, results *out)
{
    clear_operators();
    fm_layer *layer = operators.layer;
    unsigned lane = random_below(&seed, FM_CHANNELS);
    random_operator(layer, lane, false);
    fm_run run = {layer,      lane, layer->phase[lane], layer->step[lane], random_samples(),
                  out->narrow};
    for (unsigned i = 0; i < count; i++)
        run.row[i] = (int16_t)fm_attenuation(random_below(&seed, 512) >> random_below(&seed, 9));
    (random_below(&seed, 3) ? set->fm_run_operator : set->fm_run_silent)(&operators.tables, &run,
                                                                         count);
    memset(out->narrow + count, 0, KERNEL_SLACK * sizeof(int16_t));
}

static void check_fm_loops(const opl4_kernels *set, unsigned count, results *out)
{
    static int16_t rows[FM_CHANNELS][FM_ROW];
    clear_operators();
    fm_layer *layer = operators.layer;
    fm_run loops[FM_CHANNELS];
    unsigned loop_count = random_below(&seed, FM_CHANNELS + 1);
    for (unsigned n = 0; n < loop_count; n++) {
        unsigned lane = FM_CHANNELS - 1 - n;
        random_operator(layer, lane, true);
        loops[n] = (fm_run){layer, lane, layer->phase[lane], layer->step[lane], NULL, rows[n]};
        for (unsigned i = 0; i < count; i++)
            rows[n][i] = (int16_t)fm_attenuation(random_below(&seed, 512) >> i % 9);
    }
    set->fm_run_loops(&operators.tables, loops, loop_count, count);
    for (unsigned n = 0; n < loop_count; n++)
        memcpy(out->rows[n], rows[n], count * sizeof(int16_t));
}

static void check_fm_drums(const opl4_kernels *set, unsigned count, results *out)
{
    uint32_t bits[4];
    for (int i = 0; i < 4; i++)
        bits[i] = random_bits(&seed) << FM_PHASE_SHIFT;
    fm_drum_sources sources = {bits[0], bits[1], bits[2], bits[3],
                               (const uint16_t *)random_samples()};
    fm_drum_phases phases;
    set->fm_run_drums(&sources, &phases, count);
    for (size_t i = 0; i < count; i++) {
        out->narrow[3 * i] = phases.hi_hat[i];
        out->narrow[3 * i + 1] = phases.snare[i];
        out->narrow[3 * i + 2] = phases.cymbal[i];
    }
}

/* The same loud row many times over finds a sum that is kept in too few bits. */
static void check_fm_rows(const opl4_kernels *set, unsigned count, results *out)
{
    enum { MOST_ROWS = 42 };
    for (int i = 0; i < ROOM; i++)
        out->narrow[i] = (int16_t)(random_sample() >> 3);
    const int16_t *rows[MOST_ROWS];
    unsigned row_count = random_below(&seed, MOST_ROWS + 1), places = 1 + random_below(&seed, 4);
    for (unsigned row = 0; row < row_count; row++)
        rows[row] = out->narrow + (size_t)MOST * random_below(&seed, places);
    set->fm_add_rows(rows, row_count, 5 * random_sample(), out->wide[0], count);
}

static void check_decode(const opl4_kernels *set, unsigned count, results *out)
{
    const uint8_t *bytes = (const uint8_t *)random_samples();
    set->wave_decode(random_below(&seed, WAVE_FORMATS), bytes + 1, out->narrow, count);
    memset(out->narrow + count, 0, KERNEL_SLACK * sizeof(int16_t));
}

static void check_interpolate(const opl4_kernels *set, unsigned count, results *out)
{
    uint32_t step = random_below(&seed, 0x30000), offset = random_below(&seed, 0x100000);
    if (!random_below(&seed, 4))
        step = (step & ~0xFFFFU) + (step % 2 ? 0xFFFF : 0);
    set->wave_interpolate(random_samples(), offset, step, out->narrow, count);
    memset(out->narrow + count, 0, KERNEL_SLACK * sizeof(int16_t));
}

static void check_amplify(const opl4_kernels *set, unsigned count, results *out)
{
    wave_amplifier amplifier;
    amplifier.lfo_step = (uint8_t)random_below(&seed, 43);
    amplifier.tremolo_depth = (uint8_t)(random_below(&seed, 2) * random_below(&seed, 129));
    int16_t samples[ROOM] = {0};
    uint16_t levels[ROOM] = {0}, gains[ROOM] = {0};
    for (unsigned i = 0; i < count; i++) {
        samples[i] = random_sample();
        levels[i] = (uint16_t)(random_below(&seed, 641) >> random_below(&seed, 8));
        gains[i] = wave_gain(random_below(&seed, 1024) >> random_below(&seed, 10));
    }
    for (int side = 0; side < 2; side++) {
        amplifier.pan[side] = (uint8_t)random_below(&seed, 33);
        random_sums(out->wide[side], count + KERNEL_SLACK, 700000);
    }
    set->wave_amplify(&amplifier, random_below(&seed, 1 << 18), samples, levels, gains,
                      out->wide[0], out->wide[1], count);
}

static void check_fill_and_narrow(const opl4_kernels *set, unsigned count, results *out)
{
    random_sums(out->wide[0], count + KERNEL_SLACK, 1U << random_below(&seed, 18));
    uint32_t magnitudes = opl4_kernels_shared(set)->narrow(out->wide[0], out->narrow, count);
    memset(out->narrow + count, 0, KERNEL_SLACK * sizeof(int16_t));
    set->fill(out->wide[1], (int32_t)magnitudes, count);
    memset(out->wide[1] + count, 0, KERNEL_SLACK * sizeof(int32_t));
}

static void check_filter(const opl4_kernels *set, unsigned count, results *out)
{
    const dsp_converter *converters[] = {&opl4_converter, &opn_ssg_converter, &opn_first_converter,
                                         &opn_second_converter};
    const dsp_converter *converter = converters[random_below(&seed, 4)];
    unsigned step = random_below(&seed, converter->out);
    opl4_kernels_shared(set)->filter(converter, step, random_samples(), count % 2 * converter->bits,
                                     out->wide[0], count);
    memset(out->wide[0] + count, 0, KERNEL_SLACK * sizeof(int32_t));
}

static void check_mix(const opl4_kernels *set, unsigned count, results *out)
{
    mix_input inputs[2];
    for (int side = 0; side < 2; side++) {
        random_sums(out->wide[side], ROOM, 1U << (12 + random_below(&seed, 9)));
        for (int i = 0; i < 2; i++) {
            inputs[i].side[side] = out->wide[side] + i * MOST;
            inputs[i].factor[side] = (int32_t)random_below(&seed, MIX_UNITY + 1);
        }
    }
    opl4_kernels_shared(set)->mix(&inputs[0], &inputs[1], out->narrow, count);
    memset(out->narrow + 2 * count, 0, KERNEL_SLACK * sizeof(int32_t));
}

static void (*const checks[])(const opl4_kernels *, unsigned, results *) = {
    check_fm,  check_decode, check_interpolate, check_amplify,  check_fill_and_narrow, check_filter,
    check_mix, check_fm_run, check_fm_loops,    check_fm_drums, check_fm_rows,
};

static void run(int check, const opl4_kernels *set, int round, results *out)
{
    memset(out, 0, sizeof *out);
    seed = round;
    checks[check](set, 1 + random_below(&seed, MOST), out);
}

_Static_assert(sizeof checks / sizeof *checks == KERNEL_CHECKS, "every check must run");

int kernel_first_difference(const opl4_kernels *set, int check)
{
    static results wanted, actual;
    for (int round = 0; round < ROUNDS; round++) {
        run(check, opl4_kernels_portable(), round, &wanted);
        run(check, set, round, &actual);
        if (memcmp((char *)&wanted, (char *)&actual, sizeof wanted) != 0)
            return round;
    }
    return -1;
}
