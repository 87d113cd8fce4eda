/* A look inside the chip, for what checks or explains a program's accesses. */
#ifndef OPN_VIEW_H
#define OPN_VIEW_H

#include "opn/opn.h"
#include "opn/registers.h"

/* The registers stay live; the rest is a copy. */
typedef struct opn_view {
    opn_model model;
    const opn_registers *registers;
    uint64_t busy_until;
    unsigned selected; /* with OPN_BANK_SIZE added for bank 1 */
} opn_view;

opn_view opn_look(const opn *chip);

/* At a multiple of 1. */
static inline float opn_fm_hertz(unsigned frequency)
{
    return (float)(opn_f_number(frequency) << opn_block(frequency)) *
           ((float)OPN_CLOCK / OPN_FM_FRAME_CYCLES / 0x1p21F);
}

static inline float opn_ssg_hertz(unsigned period)
{
    return (float)OPN_CLOCK / OPN_SSG_FRAME_CYCLES / 2 / (float)(period ? period : 1);
}

static inline float opn_adpcm_b_hertz(unsigned delta)
{
    return (float)delta * ((float)OPN_CLOCK / OPN_FM_FRAME_CYCLES / 0x1p16F);
}

#endif
