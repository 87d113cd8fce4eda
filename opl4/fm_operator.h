/* The FM operators, laid out for the kernels: a lane for each channel, and a layer for each place
 * in the chain of modulation. A four-operator voice has all four in the lane of its lower channel.
 */
#ifndef OPL4_FM_OPERATOR_H
#define OPL4_FM_OPERATOR_H

#include <stddef.h>
#include <stdint.h>

enum {
    FM_CHANNELS = 18,
    FM_LANES = 32, /* padded to the widest vector; spare lanes stay zero */
    FM_LAYERS = 4,
    FM_DEEP_LANES = 12,      /* only these use layers 2 and 3 */
    FM_PHASE_SHIFT = 13,     /* the 19-bit phase is kept in the top of 32 bits, so that it wraps */
    FM_INDEX_STEP = 1 << 22, /* what moves a phase on by one entry of the wave */
    FM_WAVE_LENGTH = 1024,
    FM_WAVEFORMS = 8,
    FM_MAX_LEVEL = 511,
    FM_SILENT_LOG = 4096,             /* a logarithm that gives 0 at any attenuation */
    FM_SILENT_ATTENUATION = 12 * 256, /* from here on, only the sign is left: 0 or -1 */
    FM_BLOCK_FRAMES = 256,
    FM_ROW = FM_BLOCK_FRAMES + 32, /* a value for each frame of a block, and a kernel's slack */
};

typedef struct fm_layer {
    _Alignas(64) uint32_t phase[FM_LANES];
    uint32_t step[FM_LANES];
    uint16_t attenuation[FM_LANES]; /* in the logarithms' unit, 1/256 of an octave */
    uint16_t waveform[FM_LANES];
    /* The waveform again, as arithmetic on the 10-bit phase p for kernels without the big tables.
     * The quarter sine's entry is in bits 7-14 of |p * angle_scale + angle_bias|. */
    uint16_t angle_scale[FM_LANES], angle_bias[FM_LANES];
    uint16_t ramp_mask[FM_LANES], silent_bit[FM_LANES];
    uint16_t sign_mask[FM_LANES], sign_value[FM_LANES]; /* negative if p & mask equals the value */
    /* Layer 0: the feedback, as a factor in 1/65536. Others: -1 to take the layer before, or 0. */
    int16_t input[FM_LANES];
    int16_t gain[2][FM_LANES];                     /* left and right: 0, 1, or 2 for a drum */
    int16_t last[FM_LANES], before_last[FM_LANES]; /* outputs; kept in layers 0 and 2 only */
} fm_layer;

/* Two look-ups make an operator. Each table has a spare entry, for gathers of 32 bits. */
typedef struct fm_tables {
    uint16_t shape[FM_WAVEFORMS * FM_WAVE_LENGTH + 1]; /* twice the logarithm, plus 1 if negative */
    int16_t amplitude[4 * FM_SILENT_LOG + 1];
} fm_tables;

typedef struct fm_operators {
    fm_layer layer[FM_LAYERS];
    unsigned layers; /* 2, or 4 when there is a four-operator voice */
    fm_tables tables;
} fm_operators;

/* One operator over many frames, for the kernels that have a lane for each frame. */
typedef struct fm_run {
    const fm_layer *layer; /* with the lane, gives the waveform */
    unsigned lane;
    uint32_t phase, step;
    const int16_t *modulation;
    int16_t *row; /* holds each frame's attenuation, and gets its output instead */
} fm_run;

/* What the hi-hat, the snare and the cymbal take their phases from. */
typedef struct fm_drum_sources {
    uint32_t hi_hat_phase, hi_hat_step, cymbal_phase, cymbal_step;
    const uint16_t *noise; /* the snare's in bit 0, and the hi-hat's in bit 2 */
} fm_drum_sources;

typedef struct fm_drum_phases {
    int16_t hi_hat[FM_ROW], snare[FM_ROW], cymbal[FM_ROW];
} fm_drum_phases;

void opl4_fm_tables_init(fm_tables *tables);
void opl4_fm_set_waveform(fm_layer *layer, unsigned lane, unsigned waveform);

static inline uint16_t fm_attenuation(unsigned level)
{
    return (uint16_t)(8 * (level < FM_MAX_LEVEL ? level : FM_MAX_LEVEL));
}

static inline uint16_t fm_phase_index(uint32_t phase)
{
    return (uint16_t)(phase >> 22);
}

static inline uint16_t fm_shape_index(uint16_t waveform, uint16_t phase_index)
{
    return (uint16_t)(waveform * FM_WAVE_LENGTH + phase_index % FM_WAVE_LENGTH);
}

static inline int16_t fm_operator_output(const fm_tables *tables, size_t shape_index,
                                         size_t attenuation)
{
    return tables->amplitude[tables->shape[shape_index] + 2 * attenuation];
}

/* These take phase indexes, and are for single numbers and for vectors alike. */
#define FM_METAL(hi_hat, cymbal)                                                                   \
    ((((hi_hat) >> 2 ^ (hi_hat) >> 7) | ((hi_hat) >> 3 ^ (cymbal) >> 5) |                          \
      ((cymbal) >> 3 ^ (cymbal) >> 5)) &                                                           \
     1)
#define FM_HI_HAT_PHASE(metal, noise) (512 * (metal) + 0x34 + 0x9C * (((metal) ^ (noise) >> 2) & 1))
#define FM_SNARE_PHASE(hi_hat, noise) (((hi_hat)&256) * 2 + (((hi_hat) ^ (noise) << 8) & 256))
#define FM_CYMBAL_PHASE(metal) (512 * (metal) + 0x80)

#endif
