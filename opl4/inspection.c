/* Looking at voices and registers, and muting, for debuggers and meters. */
#include "dsp/tables.h"
#include "opl4/chip.h"
#include "opl4/view.h"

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
    float level = (float)(dsp_power[attenuation % 256] >> attenuation / 256) / (float)dsp_power[0];
    float pitch =
        opl4_fm_hertz(fm->f_number[slot], fm->block[slot]) * (float)fm->twice_multiple[slot] / 2;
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
    return (opl4_voice){
        .key_on = wave_key(registers, index),
        .muted = bit_field(wave->muted_voices, index, 1),
        .notes = wave->notes[index],
        .tone = voice->header == WAVE_NO_HEADER ? -1 : (int32_t)wave_tone(registers, index),
        .level = gain / 0x1p30F,
        .pitch =
            opl4_samples_per_frame(registers, index) * ((float)OPL4_CLOCK / OPL4_WAVE_FRAME_CYCLES),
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

opl4_view opl4_look(const opl4 *chip)
{
    const opl4_interface *cpu = &chip->cpu;
    return (opl4_view){&chip->sound.fm.registers, &chip->sound.wave.registers, cpu->busy_until,
                       cpu->loading_until,        cpu->memory_address,         cpu->fm_selected,
                       cpu->wave_selected};
}

opl4_tone opl4_voice_tone(const opl4 *chip, unsigned voice)
{
    uint32_t header = chip->sound.wave.voice[voice].header;
    const wave_sampler *sampler = &chip->sound.wave.voice[voice].sampler;
    uint32_t length = 0x10000U - sampler->end,
             size = (length * wave_pair_size(sampler->format) + 1) / 2;
    return (opl4_tone){header != WAVE_NO_HEADER,
                       sampler->format,
                       header,
                       sampler->start,
                       size,
                       sampler->loop,
                       length};
}
