/* The operations of types.h for WebAssembly. A module cannot ask for SIMD, so it is built with it.
 */
#ifndef DSP_VECTOR_WASM_H
#define DSP_VECTOR_WASM_H

#include <wasm_simd128.h>

#define VECTOR_BYTES 16
#define VECTOR_TARGET
#include "dsp/vector/types.h"

VECTOR s32v multiply_pairs(u16v a, u16v b)
{
    return (s32v)wasm_i32x4_dot_i16x8((v128_t)a, (v128_t)b);
}

VECTOR s32v add_pairs(s32v a, s32v b)
{
    return __builtin_shufflevector(a, b, 0, 2, 4, 6) + __builtin_shufflevector(a, b, 1, 3, 5, 7);
}

VECTOR s32v absolute32(s32v values)
{
    return (s32v)wasm_i32x4_abs((v128_t)values);
}

VECTOR u16v low_halves(s32v a, s32v b)
{
    return (u16v)wasm_u16x8_narrow_i32x4((v128_t)(a & 0xFFFF), (v128_t)(b & 0xFFFF));
}

VECTOR u16v limited_frames(s32v left, s32v right)
{
    return (u16v)wasm_i16x8_narrow_i32x4((v128_t)__builtin_shufflevector(left, right, 0, 4, 1, 5),
                                         (v128_t)__builtin_shufflevector(left, right, 2, 6, 3, 7));
}

#endif
