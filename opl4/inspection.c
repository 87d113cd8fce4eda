/* Looking at voices and registers, and muting, for debuggers and meters. */
#include "opl4/chip.h"

_Static_assert(OPL4_VOICES == FM_CHANNELS + WAVE_VOICES, "every voice has a number");

void opl4_mute(opl4 *chip, uint64_t cycle, uint64_t voices)
{
    opl4_sound *sound = &chip->sound;
    opl4_sound_catch_up_all(sound, cycle);
    sound->fm.muted_channels = bit_field((unsigned)voices, 0, FM_CHANNELS);
    sound->fm.stale_slots = FM_ALL_SLOTS;
    sound->wave.muted_voices = (uint32_t)(voices >> FM_CHANNELS);
}

/* A channel is as loud as its loudest carrier, and has the pitch of its lowest. */
static void add_carrier(const opl4_fm *fm, unsigned slot, opl4_voice *voice)
{
    unsigned attenuation = fm->operators.layer[fm->layer[slot]].attenuation[fm->lane[slot]];
    float level =
        (float)(opl4_power[attenuation % 256] >> attenuation / 256) / (float)opl4_power[0];
    float pitch = (float)(fm->f_number[slot] << fm->block[slot]) * (float)fm->twice_multiple[slot] *
                  ((float)OPL4_CLOCK / OPL4_FM_FRAME_CYCLES / 0x1p21F);
    voice->key_on |= fm->envelopes.key[slot];
    voice->level = level > voice->level ? level : voice->level;
    voice->pitch = voice->pitch == 0 || pitch < voice->pitch ? pitch : voice->pitch;
}

static opl4_voice inspect_wave(const opl4_wave *wave, unsigned index)
{
    const wave_registers *registers = &wave->registers;
    const wave_voice *voice = &wave->voice[index];
    float gain = (float)wave_gain(voice->envelope.level) *
                 (float)wave_gain(4U * voice->envelope.total_level);
    int octave = wave_octave(registers, index);
    unsigned step = octave == -8 ? 0 : (1024 + wave_f_number(registers, index)) << (octave + 8);
    return (opl4_voice){
        .key_on = wave_key(registers, index),
        .muted = bit_field(wave->muted_voices, index, 1),
        .notes = wave->notes[index],
        .tone = voice->header == WAVE_NO_HEADER ? -1 : (int32_t)wave_tone(registers, index),
        .level = gain / 0x1p30F,
        .pitch = (float)step * ((float)OPL4_CLOCK / OPL4_WAVE_FRAME_CYCLES / 0x1p19F),
    };
}

void opl4_inspect(opl4 *chip, uint64_t cycle, opl4_voice voices[OPL4_VOICES])
{
    opl4_fm *fm = &chip->sound.fm;
    opl4_sound_catch_up_all(&chip->sound, cycle);
    opl4_fm_refresh(fm);
    for (unsigned channel = 0; channel < FM_CHANNELS; channel++)
        voices[channel] = (opl4_voice){.muted = bit_field(fm->muted_channels, channel, 1),
                                       .notes = fm->notes[channel],
                                       .tone = -1};
    for (unsigned slot = 0; slot < FM_SLOTS; slot++)
        if (opl4_fm_is_carrier(fm, slot))
            add_carrier(fm, slot, &voices[fm->lane[slot]]);
    for (unsigned index = 0; index < WAVE_VOICES; index++)
        voices[FM_CHANNELS + index] = inspect_wave(&chip->sound.wave, index);
}

uint8_t opl4_fm_register(const opl4 *chip, unsigned number)
{
    return chip->sound.fm.registers.value[number % (2 * FM_BANK_SIZE)];
}

uint8_t opl4_wave_register(const opl4 *chip, uint8_t number)
{
    return chip->sound.wave.registers.value[number];
}
