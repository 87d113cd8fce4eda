/* Tables that come from formulas. tools/make-tables.py writes them, so that no machine's maths
 * library can change a sample. */
#ifndef OPL4_TABLES_H
#define OPL4_TABLES_H

#include <stdint.h>

/* round(-256 log2 sin((i + 0.5) pi / 512)): a quarter of a sine, as attenuation. */
extern const uint16_t opl4_log_sine[256];

/* 2 round(1024 * 2^((255 - i) / 256)): from attenuation back to amplitude. */
extern const uint16_t opl4_power[256];

typedef struct byte_planes {
    uint8_t low[16], high[16];
} byte_planes;

/* The same two tables in 16 pieces of 16, for CPUs that can only pick from 16 bytes at a time.
 * Entry i of a piece is exactly (start - (slope i >> 4) + (curvature i i >> 8)) >> 5, and twice
 * that for the power. The sine's first two pieces are too steep for that, and are given whole. */
typedef struct table_pieces {
    byte_planes steep_sine[2];
    byte_planes sine_start, sine_slope, sine_curvature;
    byte_planes power_start, power_slope;
} table_pieces;

enum { POWER_CURVATURE = 44 };

extern const table_pieces opl4_pieces;

/* The FM rate converter makes 57 frames of every 64. */
enum { CONVERTER_IN = 64, CONVERTER_OUT = 57, CONVERTER_TAPS = 32, CONVERTER_BITS = 14 };

/* Row p is for an output that falls p/57 of a frame after its newest input. The oldest input comes
 * first, and each row adds up to 1 << CONVERTER_BITS. */
extern const int16_t opl4_converter_taps[CONVERTER_OUT][CONVERTER_TAPS];

/* For output n, the quotient and the remainder of 64 n / 57: a period and a vector's worth more. */
typedef struct converter_step {
    uint8_t input, row;
} converter_step;

extern const converter_step opl4_converter_steps[CONVERTER_OUT + 16];

#endif
