/* The vector kernels for x86-64 with AVX2. */
#include "dsp/kernels/kernels.h"

#ifdef DSP_X86_64
#include "dsp/vector/avx2.h"

#include "dsp/kernels/vector_kernels.h"
#endif

const dsp_kernels *dsp_kernels_avx2(void)
{
#ifdef DSP_X86_64
    return X86_HAS_AVX2 ? &vector_kernels : NULL;
#else
    return NULL;
#endif
}
