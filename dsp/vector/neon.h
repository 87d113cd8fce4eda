/* The operations of types.h for 64-bit ARM, where NEON is always there. */
#ifndef DSP_VECTOR_NEON_H
#define DSP_VECTOR_NEON_H

#include <arm_neon.h>

#define VECTOR_BYTES 16
#define VECTOR_TARGET
#define VECTOR_REGISTER "+w"
#include "dsp/vector/types.h"

VECTOR int32x4x2_t products(u16v a, u16v b)
{
    int16x8_t first = (int16x8_t)a, second = (int16x8_t)b;
    return (int32x4x2_t){
        {vmull_s16(vget_low_s16(first), vget_low_s16(second)), vmull_high_s16(first, second)}};
}

VECTOR s32v multiply_pairs(u16v a, u16v b)
{
    int32x4x2_t wide = products(a, b);
    return (s32v)vpaddq_s32(wide.val[0], wide.val[1]);
}

VECTOR s32v add_pairs(s32v a, s32v b)
{
    return (s32v)vpaddq_s32((int32x4_t)a, (int32x4_t)b);
}

VECTOR s32v absolute32(s32v values)
{
    return (s32v)vabsq_s32((int32x4_t)values);
}

VECTOR u16v low_halves(s32v a, s32v b)
{
    return (u16v)vuzp1q_u16((uint16x8_t)a, (uint16x8_t)b);
}

VECTOR u16v limited_frames(s32v left, s32v right)
{
    return (u16v)vqmovn_high_s32(vqmovn_s32(vzip1q_s32((int32x4_t)left, (int32x4_t)right)),
                                 vzip2q_s32((int32x4_t)left, (int32x4_t)right));
}

#endif
