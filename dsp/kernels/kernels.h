/* The hot loops of the rate converter and the mixer. Each is plain C in portable.c, and every other
 * set gives the same results.
 *
 * A kernel may work in whole vectors: unless it says otherwise, it may read and overwrite up to
 * KERNEL_SLACK items past `count`. */
#ifndef DSP_KERNELS_H
#define DSP_KERNELS_H

#include <stddef.h>

#include "dsp/converter.h"
#include "util/compiler.h"

#if defined(MOONSOUND_NO_VECTORS) || !defined(GNU_EXTENSIONS)
/* Only the portable set. */
#elif defined(__x86_64__)
#define DSP_X86_64 1
#elif defined(__aarch64__) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#define DSP_ARM_64 1
#elif defined(__wasm_simd128__)
#define DSP_WASM_SIMD 1
#endif

enum {
    KERNEL_SLACK = 32,
    FILTER_SLACK = 3 * KERNEL_SLACK,
    MIX_BITS = 8,
    MIX_UNITY = 1 << MIX_BITS
};

typedef struct mix_input {
    const int32_t *side[2];
    int32_t factor[2];
} mix_input;

struct dsp_kernels {
    /* Keeps each value's low 16 bits. Returns the OR of the magnitudes of exactly `count`. */
    uint32_t (*narrow)(const int32_t *values, int16_t *halves, unsigned count);

    /* Takes the converter's steps from `step` on, the first with its window at `input`, and rounds
     * to `shift` fewer bits. May read FILTER_SLACK inputs past the last that it needs. */
    void (*filter)(const dsp_converter *converter, unsigned step, const int16_t *input,
                   unsigned shift, int32_t *output, unsigned count);

    /* Makes stereo frames of the weighted sum, limited to 16 bits. */
    void (*mix)(const mix_input *first, const mix_input *second, int16_t *frames, unsigned count);
};

static inline void dsp_limit(const dsp_kernels *kernels, const int32_t *left, const int32_t *right,
                             int16_t *frames, unsigned count)
{
    mix_input unchanged = {{left, right}, {MIX_UNITY, MIX_UNITY}};
    mix_input nothing = {{left, right}, {0, 0}};
    kernels->mix(&unchanged, &nothing, frames, count);
}

/* `level` is at most MIX_UNITY, and the values have at most 23 bits. */
static inline void dsp_turn_down(int32_t *values, unsigned level, unsigned count)
{
    for (unsigned i = 0; level != MIX_UNITY && i < count; i++)
        values[i] = (values[i] * (int32_t)level + MIX_UNITY / 2) >> MIX_BITS;
}

/* Slowest first. */
typedef enum dsp_set { DSP_PORTABLE, DSP_AVX2, DSP_AVX512, DSP_NEON, DSP_WASM, DSP_SETS } dsp_set;

/* NULL after the last. */
const char *dsp_set_name(size_t set);

/* With no name, the best. DSP_SETS if there is no such set, or this build or CPU cannot run it. */
dsp_set dsp_set_find(const char *name);

/* Each is NULL if this build or CPU cannot run it. */
const dsp_kernels *dsp_kernels_of(size_t set);
const dsp_kernels *dsp_kernels_portable(void);
const dsp_kernels *dsp_kernels_avx2(void);
const dsp_kernels *dsp_kernels_avx512(void);
const dsp_kernels *dsp_kernels_neon(void);
const dsp_kernels *dsp_kernels_wasm(void);

#endif
