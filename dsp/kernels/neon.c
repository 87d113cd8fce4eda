/* The vector kernels for 64-bit ARM, where NEON is always there. */
#include "dsp/kernels/kernels.h"

#ifdef DSP_ARM_64
#include "dsp/vector/neon.h"

#include "dsp/kernels/vector_kernels.h"
#endif

const dsp_kernels *dsp_kernels_neon(void)
{
#ifdef DSP_ARM_64
    return &vector_kernels;
#else
    return NULL;
#endif
}
