/* The vector kernels for WebAssembly. */
#include "opl4/kernels/kernels.h"

#ifdef DSP_WASM_SIMD

#include "dsp/vector/wasm.h"
#include "opl4/kernels/vector_basics.h"

enum { WINDOW_LANES = LANES };

/* WebAssembly has no such instruction, so the even and the odd lanes go apart, in 32 bits. */
VECTOR u16v high_halves(u32v even, u32v odd)
{
    return (u16v)(even >> 16 | (odd & 0xFFFF0000));
}

VECTOR u16v multiply_high(u16v a, u16v b)
{
    return high_halves((u32v)multiply_pairs(a, (u16v)((u32v)b & 0xFFFF)),
                       (u32v)multiply_pairs(a, (u16v)((u32v)b & 0xFFFF0000)));
}

VECTOR u16v multiply_high_unsigned(u16v a, u16v b)
{
    u32v first = (u32v)a, second = (u32v)b;
    return high_halves((first & 0xFFFF) * (second & 0xFFFF), (first >> 16) * (second >> 16));
}

VECTOR u16v absolute16(u16v values)
{
    return (u16v)wasm_i16x8_abs((v128_t)values);
}

VECTOR u16v widen(u16v values, unsigned half)
{
    return (u16v)(half ? wasm_u32x4_extend_high_u16x8((v128_t)values)
                       : wasm_u32x4_extend_low_u16x8((v128_t)values));
}

/* A byte's number from 16 on gives 0. */
VECTOR u16v swizzle(const void *bytes, u16v order)
{
    return (u16v)wasm_i8x16_swizzle(wasm_v128_load(bytes), (v128_t)order);
}

VECTOR u16v look_up_or_0(const byte_planes *table, u16v index)
{
    return swizzle(table->low, index | 0x8000) | swizzle(table->high, index) << 8;
}

VECTOR u16v look_up(const byte_planes *table, u16v index)
{
    return look_up_or_0(table, index);
}

#include "opl4/kernels/vector_shift.h"

VECTOR u16v load_bytes(const uint8_t *bytes)
{
    return (u16v)wasm_u16x8_load8x8(bytes);
}

VECTOR u16v load_triples(const uint8_t *bytes)
{
    return swizzle(bytes, load16(triples_order));
}

VECTOR u16v pick(const int16_t *source, uint32_t offset, uint32_t distance, u16v index)
{
    (void)distance;
    const int16_t *window = source + (offset >> 16);
    u16v order = index * 0x0202 + 0x0100;
    return swizzle(window, order) | swizzle(window + 8, order ^ 0x1010);
}

#include "opl4/kernels/vector_pieces.h"

#include "opl4/kernels/vector_kernels.h"

const opl4_kernels *opl4_kernels_wasm(void)
{
    return &vector_kernels;
}

#else

const opl4_kernels *opl4_kernels_wasm(void)
{
    return NULL;
}

#endif
