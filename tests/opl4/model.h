/* The OPL4's rules, frame by frame and with no short cuts, to hold the fast core against. It shares
 * no code with the core, only the rate converter's taps. */
#ifndef TESTS_MODEL_H
#define TESTS_MODEL_H

#include <stdint.h>

#include "tests/opl4/traffic.h"

typedef struct {
    int level, stage, phase, out, previous;
} model_slot;

typedef struct {
    uint8_t reg[512];
    int frames, noise, cymbal;
    model_slot slot[36];
} model_fm;

typedef struct {
    int format, start, loop, end, position, fraction, level, stage, total_level, lfo;
} model_voice;

typedef struct {
    uint8_t reg[256];
    int frames, address;
    model_voice voice[24];
    uint8_t sram[0x20000];
} model_wave;

static inline int model_min(int a, int b)
{
    return a < b ? a : b;
}

void model_fm_reset(model_fm *fm);
void model_fm_write(model_fm *fm, int number, int value);
void model_fm_frame(model_fm *fm, int sum[2]);

/* The memory is traffic_rom and 128 KiB of SRAM. */
void model_wave_reset(model_wave *wave);
void model_wave_write(model_wave *wave, int number, int value);
void model_wave_frame(model_wave *wave, int sum[2]);
int model_factor(int steps);

/* Writes the mix, the fm tap and the wave tap. Returns the largest FM sum. */
int model_play(const traffic *program, int16_t *const streams[3]);

#endif
