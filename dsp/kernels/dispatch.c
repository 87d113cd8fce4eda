/* Chooses an instruction set. */
#include <string.h>

#include "dsp/kernels/kernels.h"

static const struct {
    const char *name;
    const dsp_kernels *(*get)(void);
} sets[DSP_SETS] = {
    [DSP_PORTABLE] = {"portable", dsp_kernels_portable},
    [DSP_AVX2] = {"avx2", dsp_kernels_avx2},
    [DSP_AVX512] = {"avx512", dsp_kernels_avx512},
    [DSP_NEON] = {"neon", dsp_kernels_neon},
    [DSP_WASM] = {"wasm", dsp_kernels_wasm},
};

const char *dsp_set_name(size_t set)
{
    return set < DSP_SETS ? sets[set].name : NULL;
}

const dsp_kernels *dsp_kernels_of(size_t set)
{
    return set < DSP_SETS ? sets[set].get() : NULL;
}

dsp_set dsp_set_find(const char *name)
{
    for (size_t set = DSP_SETS; set--;)
        if ((!name || !strcmp(name, sets[set].name)) && sets[set].get())
            return (dsp_set)set;
    return DSP_SETS;
}
