/* A look inside the chip, for what checks or explains a program's accesses. */
#ifndef OPL4_VIEW_H
#define OPL4_VIEW_H

#include "opl4/fm_registers.h"
#include "opl4/opl4.h"
#include "opl4/wave_registers.h"

/* The registers stay live; the rest is a copy. */
typedef struct opl4_view {
    const fm_registers *fm;
    const wave_registers *wave;
    uint64_t busy_until, loading_until;
    uint32_t memory_address;
    unsigned fm_selected, wave_selected;
} opl4_view;

opl4_view opl4_look(const opl4 *chip);

/* What a wave voice has loaded. */
typedef struct opl4_tone {
    bool loaded;
    unsigned format;
    uint32_t header, start, size; /* in bytes */
    uint32_t loop, length;        /* in samples */
} opl4_tone;

opl4_tone opl4_voice_tone(const opl4 *chip, unsigned voice);

/* After opl4_load, where the ROM has the same tones in other places: the voices find their samples
 * again. Their registers stay. */
void opl4_reload_rom_tones(opl4 *chip);

/* Without vibrato. */
static inline float opl4_samples_per_frame(const wave_registers *registers, unsigned voice)
{
    int octave = wave_octave(registers, voice);
    return octave == -8
               ? 0
               : (float)((1024 + wave_f_number(registers, voice)) << (octave + 8)) / 0x1p19F;
}

/* At a multiple of 1. */
static inline float opl4_fm_hertz(unsigned f_number, unsigned block)
{
    return (float)(f_number << block) * ((float)OPL4_CLOCK / OPL4_FM_FRAME_CYCLES / 0x1p20F);
}

#endif
