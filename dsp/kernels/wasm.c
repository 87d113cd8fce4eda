/* The vector kernels for WebAssembly. */
#include "dsp/kernels/kernels.h"

#ifdef DSP_WASM_SIMD
#include "dsp/vector/wasm.h"

#include "dsp/kernels/vector_kernels.h"
#endif

const dsp_kernels *dsp_kernels_wasm(void)
{
#ifdef DSP_WASM_SIMD
    return &vector_kernels;
#else
    return NULL;
#endif
}
