#include "opl4/fm_rhythm.h"

enum {
    NOISE_BITS = 23,
    NOISE_MASK = (1 << NOISE_BITS) - 1,
    NOISE_SEED = 0x080402,
    NOISE_SHIFTS_PER_FRAME = 18,
    /* x^23 + x^14 + 1, whose period is NOISE_MASK */
    NOISE_POLYNOMIAL = 1 << NOISE_BITS | 1 << 14 | 1,
};

void opl4_fm_rhythm_reset(fm_rhythm *rhythm)
{
    *rhythm = (fm_rhythm){.noise = NOISE_SEED};
}

/* Each shift takes in bit 22 xor bit 8, so up to nine can be done at once. */
static uint32_t shift_noise(uint32_t noise, unsigned shifts)
{
    uint32_t taken_in = bit_field(noise >> 14 ^ noise, 9 - shifts, shifts);
    return (noise << shifts | taken_in) & NOISE_MASK;
}

static uint32_t times_x(uint32_t polynomial)
{
    polynomial <<= 1;
    return polynomial >> NOISE_BITS ? polynomial ^ NOISE_POLYNOMIAL : polynomial;
}

static uint32_t squared(uint32_t polynomial)
{
    uint32_t product = 0;
    for (unsigned bit = NOISE_BITS; bit--;)
        product = times_x(product) ^ (polynomial >> bit & 1 ? polynomial : 0);
    return product;
}

/* n shifts are the sum of the few that x^n, modulo the register's polynomial, names. */
static uint32_t skip_noise(uint32_t noise, uint64_t frames)
{
    uint64_t shifts = frames % NOISE_MASK * NOISE_SHIFTS_PER_FRAME % NOISE_MASK;
    uint32_t power = 1, sum = 0;
    for (unsigned bit = NOISE_BITS; bit--;)
        power = shifts >> bit & 1 ? times_x(squared(power)) : squared(power);
    for (; power; power >>= 1, noise = shift_noise(noise, 1))
        sum ^= power & 1 ? noise : 0;
    return sum;
}

static uint32_t noise_after(const fm_rhythm *rhythm, uint64_t done)
{
    return rhythm->noise_frames == done ? rhythm->noise
                                        : skip_noise(rhythm->noise, done - rhythm->noise_frames);
}

void opl4_fm_rhythm_noise(fm_rhythm *rhythm, uint64_t done, uint16_t *noise, unsigned count)
{
    uint64_t bits = noise_after(rhythm, done);
    for (unsigned i = 0; i < 2; i++) {
        noise[i] = (uint16_t)(bits >> 16);
        bits = bits << 9 | shift_noise((uint32_t)bits, 9);
        bits = bits << 9 | shift_noise((uint32_t)bits, 9);
    }
    /* Twice as many bits obey the polynomial's square, which gives a frame's 18 at once. */
    for (unsigned i = 2; i < count; i++) {
        noise[i] = (uint16_t)(bits >> 16);
        bits = bits << 18 | ((bits >> 28 ^ bits) & 0x3FFFF);
    }
    rhythm->noise = bits & NOISE_MASK;
    rhythm->noise_frames = done + count;
}

static int16_t drum_output(const fm_operators *operators, unsigned slot, unsigned phase)
{
    const fm_layer *layer = &operators->layer[fm_slot_is_second(slot)];
    unsigned lane = fm_slot_channel(slot);
    return fm_operator_output(&operators->tables,
                              fm_shape_index(layer->waveform[lane], (uint16_t)phase),
                              layer->attenuation[lane]);
}

static unsigned phase_frames_ago(const fm_operators *operators, unsigned slot, unsigned frames)
{
    const fm_layer *layer = &operators->layer[fm_slot_is_second(slot)];
    unsigned lane = fm_slot_channel(slot);
    return fm_phase_index(layer->phase[lane] - frames * layer->step[lane]);
}

void opl4_fm_rhythm_add(fm_rhythm *rhythm, fm_operators *operators, const fm_drum_gains *gains,
                        fm_hi_hat_history history, uint64_t done, int32_t *left, int32_t *right,
                        unsigned count)
{
    unsigned hi_hat_channel = fm_slot_channel(FM_HI_HAT);
    uint32_t noise = noise_after(rhythm, done);
    unsigned cymbal_phase = rhythm->cymbal_phase;

    for (unsigned i = 0; i < count; i++) {
        unsigned hi_hat_phase = phase_frames_ago(operators, FM_HI_HAT, count - i);
        unsigned metal = FM_METAL(hi_hat_phase, cymbal_phase);
        history.before_last = history.last;
        history.last = drum_output(operators, FM_HI_HAT, FM_HI_HAT_PHASE(metal, noise >> 16));
        int pair = history.last +
                   drum_output(operators, FM_SNARE, FM_SNARE_PHASE(hi_hat_phase, noise >> 16));

        cymbal_phase = phase_frames_ago(operators, FM_CYMBAL, count - i);
        metal = FM_METAL(hi_hat_phase, cymbal_phase);
        int cymbal = drum_output(operators, FM_CYMBAL, FM_CYMBAL_PHASE(metal));

        left[i] += pair * gains->hi_hat_and_snare[0] + cymbal * gains->cymbal[0];
        right[i] += pair * gains->hi_hat_and_snare[1] + cymbal * gains->cymbal[1];
        noise = shift_noise(shift_noise(noise, 9), 9);
    }

    *rhythm = (fm_rhythm){(uint16_t)cymbal_phase, noise, done + count};
    operators->layer[0].last[hi_hat_channel] = history.last;
    operators->layer[0].before_last[hi_hat_channel] = history.before_last;
}
