/* The kernels, written once for vectors of any width. A set includes its header from dsp/vector/,
 * defines these, and then includes this file to get `vector_kernels`:
 *
 *   multiply_high, multiply_high_unsigned   the top 16 bits of each product
 *   absolute16
 *   widen             one half of a vector, each lane with 16 zero bits above it
 *   shift_right       each lane by its own count, which is at most 63
 *   load_bytes        a byte into each lane
 *   load_triples      for each three bytes a, b, c, the two lanes a:b and c:b
 *   WINDOW_LANES      how many lanes can pick from one window of twice as many samples
 *   pick              each lane's sample from its window; windows start at offset + n * distance
 *   log_sine          the table's entry
 *   power             the table's entry for the low 8 bits, shifted right by the others
 */
#ifndef OPL4_VECTOR_KERNELS_H
#define OPL4_VECTOR_KERNELS_H

#include "opl4/kernels/vector_fm.h"
#include "opl4/kernels/vector_fm_rows.h"
#include "opl4/kernels/vector_wave.h"

static const opl4_kernels vector_kernels = {
    fm_operate,  fm_run_operator,  fm_run_silent, fm_run_loops, fm_run_drums,  fm_add_rows,
    wave_decode, wave_interpolate, wave_amplify,  fill,         FM_MOST_LOOPS,
};

#endif
