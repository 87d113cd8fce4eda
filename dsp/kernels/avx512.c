/* The vector kernels for x86-64 with AVX-512 F and BW. */
#include "dsp/kernels/kernels.h"

#ifdef DSP_X86_64
#include "dsp/vector/avx512.h"

#include "dsp/kernels/vector_kernels.h"
#endif

const dsp_kernels *dsp_kernels_avx512(void)
{
#ifdef DSP_X86_64
    return X86_HAS_AVX512 ? &vector_kernels : NULL;
#else
    return NULL;
#endif
}
