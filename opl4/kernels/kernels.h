/* The hot loops. Each is plain C in portable.c, and every other set gives the same results.
 *
 * A kernel may work in whole vectors: unless it says otherwise, it may read and overwrite up to
 * KERNEL_SLACK items past `count`. */
#ifndef OPL4_KERNELS_H
#define OPL4_KERNELS_H

#include "dsp/kernels/kernels.h"
#include "opl4/fm_operator.h"
#include "opl4/opl4.h"
#include "opl4/wave_arithmetic.h"

struct opl4_kernels {
    /* Runs all FM operators for `count` frames, at least one. Writes exactly that many. */
    void (*fm_operate)(fm_operators *operators, int32_t *left, int32_t *right, unsigned count);

    /* Runs one operator without feedback. This and the next four take at most FM_BLOCK_FRAMES. */
    void (*fm_run_operator)(const fm_tables *tables, const fm_run *run, unsigned count);

    /* The same for a silent one, whose row need not hold attenuations. */
    void (*fm_run_silent)(const fm_tables *tables, const fm_run *run, unsigned count);

    /* Runs up to FM_CHANNELS operators that feed back, from the history in their layer. */
    void (*fm_run_loops)(const fm_tables *tables, const fm_run *loops, unsigned loop_count,
                         unsigned count);

    /* The hi-hat hears the cymbal's phase of a frame before, taken as one step back. */
    void (*fm_run_drums)(const fm_drum_sources *sources, fm_drum_phases *phases, unsigned count);

    /* Adds up rows of operator outputs and `constant`. Writes exactly `count` sums. */
    void (*fm_add_rows)(const int16_t *const *rows, unsigned row_count, int32_t constant,
                        int32_t *sums, unsigned count);

    /* Unpacks samples that start at a pair. May read 2 * KERNEL_SLACK bytes past the last pair. */
    void (*wave_decode)(unsigned format, const uint8_t *bytes, int16_t *samples, unsigned count);

    /* Samples `source` at offset, offset + step and so on, which have 16 bits of fraction. May read
     * 3 * KERNEL_SLACK samples past the last that it needs. */
    void (*wave_interpolate)(const int16_t *source, uint32_t offset, uint32_t step,
                             int16_t *samples, unsigned count);

    /* Applies envelope, tremolo, total level and pan, and adds to the sums. The samples past
     * `count` must be 0, and the sums there stay as they are. */
    void (*wave_amplify)(const wave_amplifier *amplifier, uint32_t lfo, const int16_t *samples,
                         const uint16_t *levels, const uint16_t *gains, int32_t *left,
                         int32_t *right, unsigned count);

    /* Repeats 32 bits, at any alignment. May write 2 * KERNEL_SLACK bytes too many. */
    void (*fill)(void *values, int32_t value, unsigned count);

    /* With more sounding feedback loops than this in two layers, fm_operate beats running one
     * operator at a time. It changes only the speed. */
    unsigned fm_most_loops;
};

/* The portable fm_run_loops, which the vector sets use for a few loops. */
void opl4_fm_run_loops(const fm_tables *tables, const fm_run *loops, unsigned left, unsigned count);

/* Each is NULL if this build does not have it. */
const opl4_kernels *opl4_kernels_portable(void);
const opl4_kernels *opl4_kernels_avx2(void);
const opl4_kernels *opl4_kernels_avx512(void);
const opl4_kernels *opl4_kernels_neon(void);
const opl4_kernels *opl4_kernels_wasm(void);

/* Those of the same instruction set. */
const dsp_kernels *opl4_kernels_shared(const opl4_kernels *kernels);

#endif
