/* What happens to one sample of a wave voice. */
#ifndef OPL4_WAVE_ARITHMETIC_H
#define OPL4_WAVE_ARITHMETIC_H

#include "dsp/arithmetic.h"

enum { WAVE_8_BITS, WAVE_12_BITS, WAVE_16_BITS, WAVE_FORMATS };

enum { WAVE_SILENT_LEVEL = 640 };

typedef struct wave_amplifier {
    uint8_t lfo_step, tremolo_depth;
    uint8_t pan[2]; /* left and right, in 32nds */
} wave_amplifier;

/* The bytes that two samples take. */
static inline unsigned wave_pair_size(unsigned format)
{
    return format + 2;
}

/* One sample of a pair, left-aligned to 16 bits. In 12 bits the first has the low nibble of the
 * middle byte, although the datasheet says otherwise. */
static inline int16_t wave_decode_one(unsigned format, const uint8_t *pair, unsigned second)
{
    if (format == WAVE_8_BITS)
        return (int16_t)(pair[second] << 8);
    int low = format == WAVE_16_BITS ? pair[2 * second + 1] : pair[1] << (second ? 0 : 4) & 0xF0;
    return (int16_t)(pair[2 * second] << 8 | low);
}

static inline int16_t wave_between(int16_t from, int16_t to, uint16_t fraction)
{
    return (int16_t)(from + ((int64_t)(to - from) * fraction >> 16));
}

/* 32768 is unity, and each 64 of attenuation halve it. */
static inline uint16_t wave_gain(unsigned attenuation)
{
    if (attenuation >= WAVE_SILENT_LEVEL)
        return 0;
    return (uint16_t)(256 * (128 - attenuation % 64) >> attenuation / 64);
}

static inline uint16_t wave_tremolo_attenuation(uint32_t lfo, unsigned depth)
{
    unsigned place = lfo >> 10 & 255;
    return (uint16_t)(smaller(place, 255 - place) * depth >> 7);
}

#endif
