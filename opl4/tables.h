/* Tables that come from formulas. tools/make-tables.py writes them, so that no machine's maths
 * library can change a sample. */
#ifndef OPL4_TABLES_H
#define OPL4_TABLES_H

#include "dsp/converter.h"

typedef struct byte_planes {
    uint8_t low[16], high[16];
} byte_planes;

/* The tables of dsp/tables.h in 16 pieces of 16, for CPUs that can only pick from 16 bytes at a
 * time. Entry i of a piece is exactly (start - (slope i >> 4) + (curvature i i >> 8)) >> 5, and
 * twice that for the power. The sine's first two pieces are too steep for that, and are given
 * whole. */
typedef struct table_pieces {
    byte_planes steep_sine[2];
    byte_planes sine_start, sine_slope, sine_curvature;
    byte_planes power_start, power_slope;
} table_pieces;

enum { POWER_CURVATURE = 44 };

extern const table_pieces opl4_pieces;

/* From the FM part's 49,516 frames a second to 44,100: 57 of every 64. How the chip does it is not
 * known. */
enum { OPL4_CONVERTER_TAPS = 32 };
extern const dsp_converter opl4_converter;

#endif
