/* The vector kernels for 64-bit ARM, where NEON is always there. */
#include "opl4/kernels/kernels.h"

#ifdef DSP_ARM_64

#include "dsp/vector/neon.h"
#include "opl4/kernels/vector_basics.h"

enum { WINDOW_LANES = LANES };

VECTOR u16v multiply_high(u16v a, u16v b)
{
    int32x4x2_t wide = products(a, b);
    return (u16v)vuzp2q_u16((uint16x8_t)wide.val[0], (uint16x8_t)wide.val[1]);
}

VECTOR u16v multiply_high_unsigned(u16v a, u16v b)
{
    uint16x8_t first = (uint16x8_t)a, second = (uint16x8_t)b;
    return (u16v)vuzp2q_u16((uint16x8_t)vmull_u16(vget_low_u16(first), vget_low_u16(second)),
                            (uint16x8_t)vmull_high_u16(first, second));
}

VECTOR u16v absolute16(u16v values)
{
    return (u16v)vabsq_s16((int16x8_t)values);
}

VECTOR u16v widen(u16v values, unsigned half)
{
    uint16x8_t both = (uint16x8_t)values;
    return (u16v)(half ? vmovl_high_u16(both) : vmovl_u16(vget_low_u16(both)));
}

VECTOR u16v shift_right(u16v values, u16v counts)
{
    return (u16v)vshlq_u16((uint16x8_t)values, (int16x8_t)-counts);
}

VECTOR u16v load_bytes(const uint8_t *bytes)
{
    return (u16v)vmovl_u8(vld1_u8(bytes));
}

VECTOR u16v load_triples(const uint8_t *bytes)
{
    return (u16v)vqtbl1q_u8(vld1q_u8(bytes), vld1q_u8(triples_order));
}

VECTOR u16v pick(const int16_t *source, uint32_t offset, uint32_t distance, u16v index)
{
    (void)distance;
    uint8x16x2_t window = vld1q_u8_x2((const uint8_t *)(source + (offset >> 16)));
    return (u16v)vqtbl2q_u8(window, (uint8x16_t)(index * 0x0202 + 0x0100));
}

VECTOR u16v look_up_or_0(const byte_planes *table, u16v index)
{
    uint8x16_t low = vqtbl1q_u8(vld1q_u8(table->low), (uint8x16_t)index);
    return (u16v)vtrn1q_u8(low, vqtbl1q_u8(vld1q_u8(table->high), (uint8x16_t)index));
}

VECTOR u16v look_up(const byte_planes *table, u16v index)
{
    return look_up_or_0(table, index);
}

#include "opl4/kernels/vector_pieces.h"

#include "opl4/kernels/vector_kernels.h"

const opl4_kernels *opl4_kernels_neon(void)
{
    return &vector_kernels;
}

#else

const opl4_kernels *opl4_kernels_neon(void)
{
    return NULL;
}

#endif
