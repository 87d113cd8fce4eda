#include "opl4/wave_envelope.h"

enum {
    INSTANT_RATE = 63,
    DAMP_RATE = 48,
    DAMP_KNEE_LEVEL = 128,
    REVERB_RATE = 20,
    REVERB_LEVEL = 192,
    GLIDE_FRAMES = 9, /* the total level rises in one of three such beats, and falls in two */
};

static uint8_t scaled_rate(unsigned value, unsigned offset)
{
    return (uint8_t)(value == 0 ? 0 : value == 15 ? 63 : smaller(63, 4 * value + offset));
}

void opl4_wave_envelope_configure(wave_envelope *envelope, const wave_registers *registers,
                                  unsigned voice)
{
    unsigned correction = wave_rate_correction(registers, voice), offset = 0;
    if (correction != 15)
        offset = 2 * (unsigned)clamp(wave_octave(registers, voice) + (int)correction, 0, 15) +
                 (wave_f_number(registers, voice) >> 9);

    envelope->rate[WAVE_STAGE_ATTACK] = scaled_rate(wave_attack_rate(registers, voice), offset);
    envelope->rate[WAVE_STAGE_DECAY_1] = scaled_rate(wave_decay_1_rate(registers, voice), offset);
    envelope->rate[WAVE_STAGE_DECAY_2] = scaled_rate(wave_decay_2_rate(registers, voice), offset);
    envelope->rate[WAVE_STAGE_RELEASE] = scaled_rate(wave_release_rate(registers, voice), offset);

    unsigned decay_level = wave_decay_level(registers, voice);
    envelope->decay_level = (uint16_t)(decay_level == 15 ? UINT16_MAX : 32 * decay_level);
    envelope->target_total_level = wave_target_total_level(registers, voice);
    envelope->damp = wave_damp(registers, voice);
    envelope->pseudo_reverb = wave_pseudo_reverb(registers, voice);
}

static void end_attack(wave_envelope *envelope)
{
    envelope->level = 0;
    envelope->stage = envelope->decay_level ? WAVE_STAGE_DECAY_1 : WAVE_STAGE_DECAY_2;
}

void opl4_wave_envelope_start(wave_envelope *envelope)
{
    envelope->level = WAVE_SILENT_LEVEL;
    envelope->stage = WAVE_STAGE_ATTACK;
    if (envelope->rate[WAVE_STAGE_ATTACK] == INSTANT_RATE)
        end_attack(envelope);
}

static unsigned present_rate(const wave_envelope *envelope)
{
    unsigned rate = envelope->rate[envelope->stage];
    if (envelope->stage == WAVE_STAGE_ATTACK)
        return rate == INSTANT_RATE ? 0 : rate;
    if (envelope->level >= WAVE_SILENT_LEVEL)
        return 0;
    if (envelope->damp)
        return envelope->level < DAMP_KNEE_LEVEL ? DAMP_RATE : INSTANT_RATE;
    return envelope->pseudo_reverb && envelope->level >= REVERB_LEVEL ? REVERB_RATE : rate;
}

static unsigned step_size(unsigned rate, unsigned column)
{
    static const uint8_t slow[4][8] = {{0, 1, 0, 1, 0, 1, 0, 1},
                                       {0, 1, 0, 1, 1, 1, 0, 1},
                                       {0, 1, 1, 1, 0, 1, 1, 1},
                                       {0, 1, 1, 1, 1, 1, 1, 1}};
    static const uint8_t fast[4][8] = {{1, 1, 1, 1, 1, 1, 1, 1},
                                       {1, 1, 1, 2, 1, 1, 1, 2},
                                       {1, 2, 1, 2, 1, 2, 1, 2},
                                       {1, 2, 2, 2, 1, 2, 2, 2}};
    if (rate < 52)
        return rate < 4 ? 0 : slow[rate % 4][column];
    return rate < 60 ? fast[rate % 4][column] * (rate < 56 ? 1U : 2U) : 4;
}

static void step(wave_envelope *envelope, unsigned size)
{
    if (envelope->stage == WAVE_STAGE_ATTACK) {
        int level = envelope->level + ((-envelope->level - 1) * (int)size >> 4);
        envelope->level = (uint16_t)level;
        if (level <= 0)
            end_attack(envelope);
        return;
    }
    envelope->level = (uint16_t)smaller(envelope->level + size, WAVE_SILENT_LEVEL);
    if (envelope->stage == WAVE_STAGE_DECAY_1 && envelope->level >= envelope->decay_level)
        envelope->stage = WAVE_STAGE_DECAY_2;
}

static void note_run(wave_curve curve, unsigned first, unsigned count, uint16_t value)
{
    if (curve.values)
        curve.kernels->fill(curve.values + first, (int32_t)(value * 0x10001U), (count + 1) / 2);
}

void opl4_wave_envelope_run(wave_envelope *envelope, uint64_t done, wave_curve levels,
                            unsigned count)
{
    for (unsigned made = 0; made < count;) {
        unsigned rate = present_rate(envelope);
        unsigned shift = rate < 48 ? 12 - rate / 4 : 0;
        uint64_t beat = ((done + made) >> shift) + 1;
        unsigned until_beat = (unsigned)((beat << shift) - done);

        note_run(levels, made, smaller(until_beat, count) - made, envelope->level);
        if (until_beat <= count)
            step(envelope, step_size(rate, (unsigned)(beat % 8)));
        made = until_beat;
    }
}

void opl4_wave_total_level_run(wave_envelope *envelope, uint64_t done, wave_curve gains,
                               unsigned count)
{
    unsigned made = 0;
    while (made < count && envelope->total_level != envelope->target_total_level) {
        bool rising = envelope->total_level < envelope->target_total_level;
        uint64_t beat = (done + made) / GLIDE_FRAMES + 1;
        while ((beat % 3 == 0) != rising)
            beat++;
        unsigned until_beat = (unsigned)(beat * GLIDE_FRAMES - done);

        note_run(gains, made, smaller(until_beat, count) - made,
                 wave_gain(4U * envelope->total_level));
        if (until_beat <= count)
            envelope->total_level = (uint8_t)(envelope->total_level + (rising ? 1 : -1));
        made = until_beat;
    }
    if (made < count)
        note_run(gains, made, count - made, wave_gain(4U * envelope->total_level));
}
