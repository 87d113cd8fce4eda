/* The two tables of Yamaha's FM operators. tools/make-tables.py writes them, so that no machine's
 * maths library can change a sample. */
#ifndef DSP_TABLES_H
#define DSP_TABLES_H

#include <stdint.h>

/* round(-256 log2 sin((i + 0.5) pi / 512)): a quarter of a sine, as attenuation. */
extern const uint16_t dsp_log_sine[256];

/* 2 round(1024 * 2^((255 - i) / 256)): from attenuation back to amplitude. */
extern const uint16_t dsp_power[256];

#endif
