/* Chooses a set of kernels. */
#include "opl4/kernels/kernels.h"

static const opl4_kernels *(*const sets[DSP_SETS])(void) = {
    [DSP_PORTABLE] = opl4_kernels_portable, [DSP_AVX2] = opl4_kernels_avx2,
    [DSP_AVX512] = opl4_kernels_avx512,     [DSP_NEON] = opl4_kernels_neon,
    [DSP_WASM] = opl4_kernels_wasm,
};

const char *opl4_kernels_name(size_t index)
{
    return dsp_set_name(index);
}

const opl4_kernels *opl4_kernels_find(const char *name)
{
    dsp_set set = dsp_set_find(name);
    return set < DSP_SETS ? sets[set]() : NULL;
}

const dsp_kernels *opl4_kernels_shared(const opl4_kernels *kernels)
{
    dsp_set set = DSP_SETS - 1;
    while (set != DSP_PORTABLE && sets[set]() != kernels)
        set--;
    return dsp_kernels_of(set);
}
