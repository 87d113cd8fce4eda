#include <string.h>

#include "tests/opl4/model.h"

enum { ATTACK, DECAY_1, DECAY_2, RELEASE };

void model_wave_reset(model_wave *wave)
{
    memset(wave, 0, offsetof(model_wave, sram));
    wave->reg[0xF8] = 0x1B;
    for (int v = 0; v < 24; v++)
        wave->voice[v] = (model_voice){.level = 640, .stage = RELEASE};
}

static uint8_t *sram_at(model_wave *wave, int address)
{
    int offset = (address & 0x3FFFFF) - (wave->reg[2] & 2 ? 0x380000 : 0x200000);
    return offset >= 0 && offset < 0x20000 ? wave->sram + offset : NULL;
}

static int byte_at(model_wave *wave, int address)
{
    if ((address & 0x3FFFFF) < TRAFFIC_ROM_SIZE)
        return traffic_rom()[address & 0x3FFFFF];
    const uint8_t *byte = sram_at(wave, address);
    return byte ? *byte : 0xFF;
}

/* `reg` is the registers moved by the voice's number. */
static int rate_of(const uint8_t *reg, int r)
{
    int octave = (int8_t)reg[0x38] >> 4, correction = reg[0xC8] >> 4;
    if (r == 0 || r == 15)
        return r ? 63 : 0;
    int scaled = model_min(15, -model_min(0, -octave - correction));
    return correction == 15 ? 4 * r : model_min(63, 4 * r + 2 * scaled + (reg[0x38] >> 2 & 1));
}

static void start(model_voice *voice, const uint8_t *reg)
{
    int instant = rate_of(reg, reg[0x98] >> 4) == 63;
    voice->position = voice->fraction = 0;
    voice->level = instant ? 0 : 640;
    voice->stage = !instant ? ATTACK : reg[0xB0] >> 4 ? DECAY_1 : DECAY_2;
}

static void load(model_wave *wave, model_voice *voice, uint8_t *reg)
{
    int tone = (reg[0x20] & 1) << 8 | reg[8], area = wave->reg[2] >> 2 & 7, h[12];
    for (int i = 0; i < 12; i++)
        h[i] = byte_at(wave, i + (tone >= 384 && area ? area * 0x80000 - 384 * 12 : 0) + tone * 12);
    voice->format = h[0] >> 6;
    voice->start = (h[0] & 63) << 16 | h[1] << 8 | h[2];
    voice->loop = h[3] << 8 | h[4];
    voice->end = h[5] << 8 | h[6];
    voice->position = voice->fraction = 0;
    for (int i = 0; i < 5; i++)
        reg[0x80 + 24 * i] = (uint8_t)h[7 + i];
    if (reg[0x68] & 0x80)
        start(voice, reg);
}

static int target(const uint8_t *reg)
{
    return reg[0x50] >> 1 == 0x7F ? 255 : reg[0x50] >> 1;
}

void model_wave_write(model_wave *wave, int number, int value)
{
    int old = wave->reg[number];
    wave->reg[number] = (uint8_t)value;
    if (number == 5)
        wave->address = wave->reg[3] << 16 | wave->reg[4] << 8 | value;
    if (number == 6 && wave->reg[2] & 1) {
        uint8_t *byte = sram_at(wave, wave->address++);
        if (byte)
            *byte = (uint8_t)value;
    }
    if (number < 8 || number >= 0xF8)
        return;

    int v = (number - 8) % 24;
    model_voice *voice = &wave->voice[v];
    if (number - v == 8)
        load(wave, voice, wave->reg + v);
    if (number - v == 0x50 && value & 1)
        voice->total_level = target(wave->reg + v);
    if (number - v == 0x68 && value & 0x20)
        voice->lfo = 0;
    if (number - v == 0x68 && value & ~old & 0x80)
        start(voice, wave->reg + v);
    if (number - v == 0x68 && old & ~value & 0x80)
        voice->stage = RELEASE;
}

static int moved(const model_voice *voice, int distance)
{
    int position = (voice->position + distance) % 65536;
    return position + voice->end < 65536 ? position : (position + voice->end + voice->loop) % 65536;
}

static int sample(model_wave *wave, const model_voice *voice, int p)
{
    int at = voice->start;
    if (voice->format == 0)
        return (int16_t)(byte_at(wave, at + p) << 8);
    if (voice->format == 2)
        return (int16_t)(byte_at(wave, at + 2 * p) << 8 | byte_at(wave, at + 2 * p + 1));
    at += p / 2 * 3;
    int low = p % 2 ? byte_at(wave, at + 1) & 0xF0 : byte_at(wave, at + 1) % 16 << 4;
    return voice->format == 3 ? 0 : (int16_t)(byte_at(wave, at + p % 2 * 2) << 8 | low);
}

static int gain(int a)
{
    return a >= 640 ? 0 : 256 * (128 - a % 64) >> a / 64;
}

int model_factor(int steps)
{
    return (int[]){32, 24, 16, 12, 8, 6, 4, 0}[steps];
}

static void update_envelope(model_voice *voice, const uint8_t *reg, int n)
{
    static const char *const slow[] = {"01010101", "01011101", "01110111", "01111111"};
    static const char *const fast[] = {"11111111", "11121112", "12121212", "12221222"};
    int values[] = {reg[0x98] >> 4, reg[0x98] & 15, reg[0xB0] & 15, reg[0xC8] & 15};
    int rate = rate_of(reg, values[voice->stage]), dl = reg[0xB0] >> 4;
    if (voice->stage != ATTACK && reg[0x68] & 0x40)
        rate = voice->level < 128 ? 48 : 63;
    else if (voice->stage != ATTACK && reg[0x38] & 8 && voice->level >= 192)
        rate = 20;
    int shift = -model_min(0, rate / 4 - 12);
    if (n % (1 << shift))
        return;
    int amount = (rate < 52 ? slow : fast)[rate % 4][(n >> shift) % 8] - '0';
    amount = rate < 4 ? 0 : rate >= 60 ? 4 : rate >= 56 ? 2 * amount : amount;

    if (voice->stage != ATTACK) {
        voice->level = model_min(640, voice->level + amount);
        if (voice->stage == DECAY_1 && dl != 15 && voice->level >= 32 * dl)
            voice->stage = DECAY_2;
    } else if (rate != 63) {
        voice->level += (-voice->level - 1) * amount >> 4;
        if (voice->level == 0)
            voice->stage = dl ? DECAY_1 : DECAY_2;
    }
}

static void run_voice(model_wave *wave, model_voice *voice, const uint8_t *reg, int sum[2])
{
    static const int left[] = {0, 1, 2, 3, 4, 5, 6, 7, 7, 0, 0, 0, 0, 0, 0, 0};
    static const int right[] = {0, 0, 0, 0, 0, 0, 0, 0, 7, 7, 6, 5, 4, 3, 2, 1};
    int a = sample(wave, voice, voice->position), b = sample(wave, voice, moved(voice, 1));
    int s = a + (int)((int64_t)(b - a) * voice->fraction >> 16), t = voice->lfo >> 10;
    int tremolo = model_min(t, 255 - t) * (int[]){0, 20, 32, 40, 48, 64, 80, 128}[reg[0xE0] & 7];
    s = s * gain(voice->level + (tremolo >> 7)) >> 15;
    s = s * gain(4 * voice->total_level) >> 15;
    if (!(reg[0x68] & 0x10) && !(wave->reg[2] & 1)) {
        sum[0] += s * model_factor(left[reg[0x68] & 15]) >> 5;
        sum[1] += s * model_factor(right[reg[0x68] & 15]) >> 5;
    }

    int u = voice->lfo >> 12, octave = (int8_t)reg[0x38] >> 4, n = wave->frames;
    int vibrato =
        model_min(u % 32, 31 - u % 32) * (int[]){0, 2, 3, 4, 6, 12, 24, 48}[reg[0x80] & 7];
    int pitch = 1024 + ((reg[0x38] & 7) << 7 | reg[0x20] >> 1) + vibrato / (u >= 32 ? -12 : 12);
    voice->fraction += octave == -8 ? 0 : pitch << (octave + 8) >> 3;
    if (voice->fraction >> 16)
        voice->position = moved(voice, voice->fraction >> 16);
    voice->fraction %= 65536;

    voice->total_level += n % 27 == 0 && voice->total_level < target(reg);
    voice->total_level -= (n % 27 == 9 || n % 27 == 18) && voice->total_level > target(reg);
    if (!(reg[0x68] & 0x20))
        voice->lfo += (int[]){1, 12, 19, 25, 31, 35, 37, 42}[reg[0x80] >> 3 & 7];
    voice->lfo %= 1 << 18;
    update_envelope(voice, reg, n);
}

void model_wave_frame(model_wave *wave, int sum[2])
{
    wave->frames++;
    for (int v = 0; v < 24; v++)
        run_voice(wave, &wave->voice[v], wave->reg + v, sum);
}
