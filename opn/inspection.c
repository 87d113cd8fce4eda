/* Muting voices, and telling what they play. */
#include "opn/chip.h"
#include "opn/view.h"

void opn_mute(opn *chip, uint64_t cycle, uint64_t voices)
{
    opn_catch_up_all(chip, cycle);
    chip->muted = voices;
}

static float operator_hertz(const opn_registers *registers, unsigned channel, unsigned slot)
{
    unsigned multiple = opn_multiple(registers, opn_operator_offset(channel, slot));
    return opn_fm_hertz(opn_frequency(registers, channel, slot)) *
           (multiple ? (float)multiple : 0.5F);
}

/* A channel is as loud as its loudest carrier, and has the pitch of the lowest that can be heard.
 */
static opn_voice fm_voice(const opn *chip, unsigned channel)
{
    const opn_registers *registers = &chip->registers;
    unsigned carriers = opn_carriers(opn_algorithm(registers, opn_channel_offset(channel)));
    bool in_csm = channel == OPN_SPECIAL_CHANNEL && opn_csm_mode(registers);
    unsigned least = INAUDIBLE;
    float pitch = 0;
    for (unsigned slot = S1; slot <= S4; slot++) {
        if (!bit_field(carriers, slot, 1))
            continue;
        envelope_shape shape =
            opn_envelope_shape(registers, opn_operator_offset(channel, slot), 0, false);
        unsigned attenuation =
            opn_envelope_shown(&chip->fm.channel[channel].slot[slot].envelope, &shape) +
            (in_csm ? 0 : shape.total_level);
        least = smaller(least, attenuation);
        float hertz = operator_hertz(registers, channel, slot);
        if (shape.rate[ATTACK] && shape.total_level < INAUDIBLE && (pitch == 0 || hertz < pitch))
            pitch = hertz;
    }
    const int16_t *power = chip->workshop.power;
    bool gives_way = channel == OPN_CHANNELS - 1 && opn_dac_is_on(registers);
    return (opn_voice){
        .key_on = registers->keys[channel] || (in_csm && opn_timer_is_loaded(registers, TIMER_A)),
        .tone = -1,
        .level = gives_way ? 0 : (float)power[LOGARITHM_PER_LEVEL * least] / (float)power[0],
        .pitch = pitch > 0 ? pitch : operator_hertz(registers, channel, S4),
    };
}

static opn_voice dac_voice(const opn *chip, uint64_t cycle)
{
    const opn_activity *activity = &chip->activity;
    bool plays = opn_dac_is_on(&chip->registers) && activity->dac_interval &&
                 cycle - activity->dac_written < DAC_PAUSE_CYCLES;
    return (opn_voice){.key_on = plays,
                       .sampled = true,
                       .tone = -1,
                       .level = plays,
                       .pitch = plays ? OPN_CLOCK / (float)activity->dac_interval : 0};
}

static opn_voice ssg_voice(const opn *chip, unsigned channel)
{
    const opn_registers *registers = &chip->registers;
    bool has_tone = opn_ssg_has_tone(registers, channel);
    bool is_on =
        opn_ssg_is_on(registers, channel) && (has_tone || opn_ssg_has_noise(registers, channel) ||
                                              opn_ssg_has_envelope(registers, channel));
    return (opn_voice){
        .key_on = is_on,
        .tone = -1,
        .level = is_on ? (float)opn_ssg_level(&chip->ssg, registers, channel) / SSG_FULL_LEVEL : 0,
        .pitch = has_tone ? opn_ssg_hertz(opn_ssg_tone_period(registers, channel)) : 0,
    };
}

static opn_voice adpcm_a_voice(const opn *chip, unsigned channel)
{
    const adpcm_a *unit = &chip->adpcm.a;
    bool plays = (unit->channel[channel].is_playing || bit_field(unit->waiting_keys, channel, 1)) &&
                 !bit_field(unit->waiting_dumps, channel, 1);
    return (opn_voice){
        .key_on = plays,
        .sampled = true,
        .tone = (int32_t)opn_a_start_page(&chip->registers, channel),
        .level = plays ? opn_adpcm_a_level(&chip->registers, channel) : 0,
        .pitch = (float)OPN_CLOCK / OPN_FM_FRAME_CYCLES / A_TICK_FRAMES,
    };
}

static opn_voice adpcm_b_voice(const opn *chip)
{
    bool plays = chip->adpcm.b.stage != B_STOPPED;
    return (opn_voice){
        .key_on = plays,
        .sampled = true,
        .tone = (int32_t)opn_b_start_page(&chip->registers),
        .level = plays ? (float)chip->registers.value[OPN_B_LEVEL] / UINT8_MAX : 0,
        .pitch = opn_adpcm_b_hertz(opn_b_delta(&chip->registers)),
    };
}

static opn_voice voice_of(const opn *chip, uint64_t cycle, unsigned voice)
{
    if (voice < OPN_FM_VOICES)
        return fm_voice(chip, voice);
    if (!opn_is_ym2610(chip))
        return voice == OPN_DAC_VOICE ? dac_voice(chip, cycle) : (opn_voice){.tone = -1};
    if (voice < OPN_FIRST_ADPCM_A_VOICE)
        return ssg_voice(chip, voice - OPN_FIRST_SSG_VOICE);
    return voice < OPN_ADPCM_B_VOICE ? adpcm_a_voice(chip, voice - OPN_FIRST_ADPCM_A_VOICE)
                                     : adpcm_b_voice(chip);
}

void opn_inspect(opn *chip, uint64_t cycle, opn_voice voices[OPN_VOICES])
{
    opn_catch_up_all(chip, cycle);
    for (unsigned voice = 0; voice < OPN_VOICES; voice++) {
        voices[voice] = voice_of(chip, cycle, voice);
        voices[voice].muted = chip->muted >> voice & 1;
        voices[voice].notes = chip->activity.notes[voice];
    }
}
