/* What the vector sets need besides their operations. */
#ifndef OPL4_VECTOR_BASICS_H
#define OPL4_VECTOR_BASICS_H

#include "dsp/tables.h"
#include "opl4/tables.h"

/* The bytes that load_triples picks for eight lanes. */
static const uint8_t triples_order[16] = {1, 0, 1, 2, 4, 3, 4, 5, 7, 6, 7, 8, 10, 9, 10, 11};

KERNEL void fill(void *values, int32_t value, unsigned count)
{
    for (size_t i = 0; i < count; i += WIDE_LANES)
        store32((char *)values + i * sizeof value, (s32v){0} + value);
}

#endif
