/* The YM2610's two ADPCM units. Where they are in their samples does not depend on what they play,
 * so each can also skip any number of frames at once, without sound, to tell its end flags. */
#ifndef OPN_ADPCM_H
#define OPN_ADPCM_H

#include "opn/opn.h"
#include "opn/registers.h"
#include "opn/span.h"

/* Addresses count nibbles. */
enum { PAGE_NIBBLES = 512, ADPCM_ADDRESS_MASK = 2 * OPN_MEMORY_SIZE - 1 };

/* The least step down, then up. Steps of 0 would add up to a loud sawtooth. */
enum { SILENT_BYTE = 0x80 };

static inline unsigned adpcm_nibble(const opn_memory *memory, uint32_t address)
{
    unsigned byte = address / 2 < memory->size ? memory->bytes[address / 2] : SILENT_BYTE;
    return bit_field(byte, address % 2 ? 0 : 4, 4);
}

enum { A_LAST_STEP = 48, A_SAMPLE_RANGE = 2048, A_TICK_FRAMES = 3 };

typedef struct adpcm_a_channel {
    uint32_t address;
    int16_t sample;
    uint8_t step;
    uint8_t is_playing;
} adpcm_a_channel;

typedef struct adpcm_a {
    adpcm_a_channel channel[OPN_A_CHANNELS];
    uint8_t waiting_keys, waiting_dumps; /* a bit for each channel */
    int16_t mix[2], output[2];
} adpcm_a;

/* `frame` counts from the last reset, and `muted` has a bit for each channel. All that return an
 * unsigned give the end flags that were raised. */
void opn_adpcm_a_control(adpcm_a *unit, unsigned value);
unsigned opn_adpcm_a_skip(adpcm_a *unit, const opn_registers *registers, uint64_t frame,
                          uint64_t count);
unsigned opn_adpcm_a_render(adpcm_a *unit, const opn_registers *registers, const opn_memory *memory,
                            uint64_t frame, unsigned muted, span_sums sums, unsigned count);

/* From 0 to 1. */
float opn_adpcm_a_level(const opn_registers *registers, unsigned channel);

enum { B_LEAST_STEP = 127, B_MOST_STEP = 24576 };

typedef enum adpcm_b_stage { B_STOPPED, B_ASKED, B_BEGINNING, B_PLAYING, B_STAGES } adpcm_b_stage;

typedef struct adpcm_b {
    uint32_t address; /* of the next nibble */
    uint16_t fraction;
    uint16_t step;
    /* The sound runs through the midpoints of the usual decoder's samples: from `sample` by
     * `slope`, which is half of the last difference, and `half` of the one before. */
    int16_t sample, slope, half;
    int16_t words[2]; /* the last two, the older first */
    uint8_t stage;
    uint8_t left_was_open;
} adpcm_b;

/* `before` is what the control register held. */
unsigned opn_adpcm_b_control(adpcm_b *unit, unsigned before, unsigned value);
unsigned opn_adpcm_b_skip(adpcm_b *unit, const opn_registers *registers, uint64_t count);
unsigned opn_adpcm_b_render(adpcm_b *unit, const opn_registers *registers, const opn_memory *memory,
                            bool muted, span_sums sums, unsigned count);

#endif
