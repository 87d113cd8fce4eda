#include "opl4/wave.h"

#include <string.h>

#include "opl4/memory.h"

enum {
    HEADER_SIZE = 12,
    HEADER_REGISTERS_OFFSET = 7,
    FIRST_MOVABLE_TONE = 384,
    HEADER_AREA_SIZE = 0x80000,
    RESET_FM_MIX = 0x1B,
};

void opl4_wave_reset(opl4_wave *wave)
{
    wave->registers = (wave_registers){.value[WAVE_FM_MIX] = RESET_FM_MIX};
    for (unsigned i = 0; i < WAVE_VOICES; i++)
        wave->voice[i] = (wave_voice){
            .header = WAVE_NO_HEADER,
            .envelope = {.level = WAVE_SILENT_LEVEL, .stage = WAVE_STAGE_RELEASE},
            .stale = true,
        };
}

/* Works out again what a voice takes from the registers. */
static void refresh(opl4_wave *wave, unsigned index)
{
    static const uint8_t lfo_step[8] = {1, 12, 19, 25, 31, 35, 37, 42};
    static const uint8_t tremolo_depth[8] = {0, 20, 32, 40, 48, 64, 80, 128};
    const wave_registers *registers = &wave->registers;
    wave_voice *voice = &wave->voice[index];
    wave_amplifier *amplifier = &voice->amplifier;

    opl4_wave_envelope_configure(&voice->envelope, registers, index);
    opl4_wave_sampler_configure(&voice->sampler, registers, index);
    amplifier->lfo_step =
        wave_lfo_held(registers, index) ? 0 : lfo_step[wave_lfo_speed(registers, index)];
    amplifier->tremolo_depth = tremolo_depth[wave_tremolo(registers, index)];
    for (unsigned side = 0; side < 2; side++)
        amplifier->pan[side] = (uint8_t)(wave_other_output(registers, index)
                                             ? 0
                                             : wave_pan_factor(registers, index, side));
    voice->stale = false;
}

static uint32_t header_address(const wave_registers *registers, unsigned tone)
{
    unsigned area = wave_header_area(registers);
    if (tone < FIRST_MOVABLE_TONE || area == 0)
        return tone * HEADER_SIZE;
    return area * HEADER_AREA_SIZE + (tone - FIRST_MOVABLE_TONE) * HEADER_SIZE;
}

/* Points the voice at the sample that its header names. */
static void read_header(opl4_wave *wave, wave_voice *voice, uint8_t bytes[HEADER_SIZE])
{
    for (unsigned i = 0; i < HEADER_SIZE; i++)
        bytes[i] = memory_read(wave->source.memory, voice->header + i);
    wave_sampler *sampler = &voice->sampler;
    sampler->format = bytes[0] >> 6;
    sampler->start = (uint32_t)(bytes[0] << 16 | bytes[1] << 8 | bytes[2]) & MEMORY_ADDRESS_MASK;
    sampler->loop = (uint16_t)(bytes[3] << 8 | bytes[4]);
    sampler->end = (uint16_t)(bytes[5] << 8 | bytes[6]);
}

static void load_header(opl4_wave *wave, unsigned index)
{
    wave_voice *voice = &wave->voice[index];
    voice->header = header_address(&wave->registers, wave_tone(&wave->registers, index));
    uint8_t bytes[HEADER_SIZE];
    read_header(wave, voice, bytes);
    voice->sampler.position = voice->sampler.fraction = 0;
    for (unsigned i = HEADER_REGISTERS_OFFSET; i < HEADER_SIZE; i++)
        wave->registers.value[WAVE_LFO + (i - HEADER_REGISTERS_OFFSET) * WAVE_VOICES + index] =
            bytes[i];
}

void opl4_wave_reload_rom_tone(opl4_wave *wave, unsigned index)
{
    wave_voice *voice = &wave->voice[index];
    if (voice->header >= FIRST_MOVABLE_TONE * HEADER_SIZE)
        return;
    wave_sampler *sampler = &voice->sampler;
    bool was_looping = sampler->position >= sampler->loop;
    uint8_t bytes[HEADER_SIZE];
    read_header(wave, voice, bytes);
    if (was_looping || sampler->position > sampler->loop)
        sampler->position = sampler->loop;
}

static void start_note(opl4_wave *wave, unsigned index)
{
    wave_voice *voice = &wave->voice[index];
    wave->notes[index]++;
    refresh(wave, index);
    opl4_wave_envelope_start(&voice->envelope);
    voice->sampler.position = voice->sampler.fraction = 0;
}

/* Only a key-off leads to the release, so the stage tells how the key was last seen. */
static void look_at_key(opl4_wave *wave, unsigned index)
{
    wave_envelope *envelope = &wave->voice[index].envelope;
    if (!wave_key(&wave->registers, index))
        envelope->stage = WAVE_STAGE_RELEASE;
    else if (envelope->stage == WAVE_STAGE_RELEASE)
        start_note(wave, index);
}

bool opl4_wave_write_voice(opl4_wave *wave, unsigned number, uint8_t value)
{
    wave_registers *registers = &wave->registers;
    unsigned index = wave_register_voice(number), row = number - index;
    wave_voice *voice = &wave->voice[index];
    bool key_was_on = wave_key(registers, index), starts = false;
    registers->value[number] = value;
    voice->stale = true;

    if (row == WAVE_TONE) {
        load_header(wave, index);
        starts = key_was_on;
        if (starts)
            start_note(wave, index);
    } else if (row == WAVE_LEVEL && wave_level_direct(registers, index)) {
        voice->envelope.total_level = wave_target_total_level(registers, index);
    } else if (row == WAVE_KEY) {
        starts = wave_key(registers, index) && !key_was_on;
        if (!wave->samples_keys)
            look_at_key(wave, index);
        if (wave_lfo_held(registers, index))
            voice->lfo = 0;
    }
    return starts;
}

void opl4_wave_render(opl4_wave *wave, unsigned index, int32_t *left, int32_t *right,
                      unsigned count)
{
    wave_voice *voice = &wave->voice[index];
    if (voice->stale) {
        refresh(wave, index);
        look_at_key(wave, index);
    }
    const wave_amplifier *amplifier = &voice->amplifier;
    const opl4_kernels *kernels = wave->source.kernels;
    bool running = !wave_envelope_is_over(&voice->envelope);
    bool heard = running && (amplifier->pan[0] || amplifier->pan[1]) &&
                 !wave_memory_access(&wave->registers) && !bit_field(wave->muted_voices, index, 1);

    opl4_wave_total_level_run(&voice->envelope, voice->frames_done,
                              (wave_curve){kernels, heard ? wave->gains : NULL}, count);
    if (running) {
        opl4_wave_envelope_run(&voice->envelope, voice->frames_done,
                               (wave_curve){kernels, heard ? wave->levels : NULL}, count);
        opl4_wave_sampler_run(&voice->sampler, &wave->source, voice->lfo, amplifier->lfo_step,
                              heard ? wave->samples : NULL, count);
    }
    if (heard) {
        memset(wave->samples + count, 0, KERNEL_SLACK * sizeof *wave->samples);
        kernels->wave_amplify(amplifier, voice->lfo, wave->samples, wave->levels, wave->gains, left,
                              right, count);
    }
    voice->lfo = (voice->lfo + count * amplifier->lfo_step) & WAVE_LFO_MASK;
    voice->frames_done += count;
}
