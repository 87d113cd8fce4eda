/* Reads a wave voice's samples at its pitch. */
#ifndef OPL4_WAVE_SAMPLER_H
#define OPL4_WAVE_SAMPLER_H

#include "opl4/kernels/kernels.h"
#include "opl4/wave_registers.h"

enum { WAVE_LFO_MASK = (1 << 18) - 1, WAVE_SOURCE_SAMPLES = 2304 };

typedef struct wave_sampler {
    /* From the header. `end` is as stored there: 65536 less the length. */
    uint32_t start;
    uint16_t loop, end;
    uint8_t format;

    uint16_t position, fraction;

    /* From the registers. */
    uint16_t f_number;
    int8_t octave;
    uint8_t vibrato_depth;
} wave_sampler;

/* What all voices share. */
typedef struct wave_source {
    const opl4_kernels *kernels;
    const opl4_page *memory;
    /* The samples ahead of a voice, decoded and with the loop laid out straight. */
    _Alignas(64) int16_t straight[WAVE_SOURCE_SAMPLES + 4 * KERNEL_SLACK];
} wave_source;

void opl4_wave_sampler_configure(wave_sampler *sampler, const wave_registers *registers,
                                 unsigned voice);

/* Runs `count` frames with the LFO starting at `lfo`. `samples` needs KERNEL_SLACK spare items, and
 * is NULL for a voice that nobody hears. */
void opl4_wave_sampler_run(wave_sampler *sampler, wave_source *source, uint32_t lfo,
                           unsigned lfo_step, int16_t *samples, unsigned count);

#endif
