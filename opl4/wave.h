/* The wave part: 24 voices that make a frame every 768 cycles. The rules are those that Valley Bell
 * and openMSX's authors established from recordings of real chips. Each voice renders on its own,
 * so a write need only bring one of them up to date. */
#ifndef OPL4_WAVE_H
#define OPL4_WAVE_H

#include "opl4/wave_envelope.h"
#include "opl4/wave_sampler.h"

enum { WAVE_MAX_FRAMES = 1024 };

#define WAVE_NO_HEADER UINT32_MAX

typedef struct wave_voice {
    uint64_t frames_done; /* since reset */
    uint32_t header;      /* where it was loaded from, or WAVE_NO_HEADER */
    uint32_t lfo;
    wave_envelope envelope;
    wave_sampler sampler;
    bool stale; /* written to since its last frame */
    wave_amplifier amplifier;
} wave_voice;

typedef struct opl4_wave {
    wave_registers registers;
    wave_voice voice[WAVE_VOICES];

    /* By voice. These outlast a reset. */
    uint32_t muted_voices, notes[WAVE_VOICES];
    bool samples_keys; /* once a frame, rather than at each write; it outlasts a reset too */

    /* Room for the voice that is being rendered. */
    wave_source source;
    _Alignas(64) int16_t samples[WAVE_MAX_FRAMES + KERNEL_SLACK];
    uint16_t levels[WAVE_MAX_FRAMES + KERNEL_SLACK];
    uint16_t gains[WAVE_MAX_FRAMES + KERNEL_SLACK];
} opl4_wave;

void opl4_wave_reset(opl4_wave *wave);

/* Writes one of a voice's registers. Returns whether that asks for a new note. */
bool opl4_wave_write_voice(opl4_wave *wave, unsigned number, uint8_t value);

/* See opl4_reload_rom_tones. */
void opl4_wave_reload_rom_tone(opl4_wave *wave, unsigned voice);

/* Adds a voice's next frames, at most WAVE_MAX_FRAMES, to sums with KERNEL_SLACK spare items. */
void opl4_wave_render(opl4_wave *wave, unsigned voice, int32_t *left, int32_t *right,
                      unsigned count);

#endif
