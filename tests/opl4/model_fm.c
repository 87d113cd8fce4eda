#include <math.h>
#include <string.h>

#include "tests/opl4/model.h"

enum { ATTACK, DECAY, SUSTAIN, RELEASE };

void model_fm_reset(model_fm *fm)
{
    *fm = (model_fm){.noise = 0x080402};
    memset(fm->reg + 0xC0, 0x30, 9);
    memset(fm->reg + 0x1C0, 0x30, 9);
    for (int s = 0; s < 36; s++)
        fm->slot[s] = (model_slot){.level = 511, .stage = RELEASE};
}

void model_fm_write(model_fm *fm, int number, int value)
{
    if (!(fm->reg[0x105] & 1) && number >= 0xE0 && number <= 0xF5)
        value &= ~4;
    if (!(fm->reg[0x105] & 1) && number >= 0xC0 && number <= 0xC8)
        value = (value & 15) | 0x30;
    fm->reg[number] = (uint8_t)value;
}

static int waveform(int shape, int p, int attenuation)
{
    static int log_sine[256], power[256];
    for (int i = power[255] ? 256 : 0; i < 256; i++) {
        log_sine[i] = (int)lround(-256 * log2(sin((i + 0.5) * M_PI / 512)));
        power[i] = (int)lround(1024 * exp2((255 - i) / 256.0));
    }
    p &= 1023;
    int q = shape == 4 || shape == 5 ? 2 * p % 1024 : p;
    if ((p >= 512 && (shape == 1 || shape == 4 || shape == 5)) || (p & 256 && shape == 3))
        return 0;
    int l = log_sine[q & 256 ? 255 - q % 256 : q % 256];
    if (shape >= 6)
        l = shape == 6 ? 0 : 8 * model_min(p, 1023 - p);
    int a = model_min(4095, l + 8 * attenuation), m = 2 * power[a % 256] >> (a >> 8);
    return q >= 512 && (shape == 0 || shape == 4 || shape >= 6) ? -m - 1 : m;
}

static int strength(int r, int hi, int f, int n)
{
    int odd = n % 2, t = (n >> 1) % 8192, z = t ? 1 + __builtin_ctz(t) : 0;
    int x = (int[]){0, 1, 5, 7}[f] >> t % 4 & 1;
    if (r == 0 || (hi < 12 && !odd))
        return 0;
    if (hi < 12)
        return hi + z == 12 ? 1 : hi + z == 13 ? f >> 1 : hi + z == 14 ? f & 1 : 0;
    return hi == 12 ? x | odd : model_min(3, hi - 12 + x);
}

/* `reg` is the registers moved by the slot's offset. */
static void update_envelope(model_slot *slot, const uint8_t *reg, int key, int offset, int n)
{
    int starting = key && slot->stage == RELEASE, r = reg[0x80] & 15;
    if (starting || slot->stage == ATTACK)
        r = reg[0x60] >> 4;
    else if (slot->stage == DECAY)
        r = reg[0x60] & 15;
    else if (slot->stage == SUSTAIN && reg[0x20] & 0x20)
        r = 0;
    offset >>= reg[0x20] & 0x10 ? 0 : 2;
    int hi = r ? model_min(15, r + (offset >> 2)) : 0, e = strength(r, hi, offset % 4, n);
    int level = slot->level, sustain = reg[0x80] >> 4 == 15 ? 31 : reg[0x80] >> 4;

    if (starting) {
        slot->stage = ATTACK;
        slot->level = hi == 15 ? 0 : level;
    } else if (slot->stage == ATTACK) {
        if (level == 0)
            slot->stage = DECAY;
        else if (key && e && hi < 15)
            slot->level += (-level - 1) >> (4 - e);
    } else {
        if (slot->stage == DECAY && level >> 4 == sustain)
            slot->stage = SUSTAIN;
        else if (e)
            slot->level += 1 << (e - 1);
        if (level >= 504)
            slot->level = 511;
    }
    if (!key)
        slot->stage = RELEASE;
}

static int attenuation(const model_fm *fm, const uint8_t *reg, int level, int fnum, int block)
{
    static const int k[] = {0, 32, 40, 45, 48, 51, 53, 55, 56, 58, 59, 60, 61, 62, 63, 64};
    int ksl = -model_min(0, 32 * (8 - block) - 4 * k[fnum >> 6]), p = (fm->frames >> 6) % 210;
    ksl = (int[]){0, ksl >> 1, ksl >> 2, ksl}[reg[0x40] >> 6];
    int tremolo = model_min(p, 210 - p) >> (fm->reg[0xBD] & 0x80 ? 2 : 4);
    return model_min(511, level + 4 * (reg[0x40] & 63) + ksl + (reg[0x20] & 0x80 ? tremolo : 0));
}

static int drum_phase(model_fm *fm, int s, int h, int own)
{
    if (s == 17)
        fm->cymbal = own;
    int c = fm->cymbal, h8 = h >> 8 & 1;
    int g = ((h >> 2 ^ h >> 7) | (h >> 3 ^ c >> 5) | (c >> 3 ^ c >> 5)) & 1;
    if (s == 13)
        return 512 * g + (g ^ (fm->noise >> 18 & 1) ? 0xD0 : 0x34);
    if (s == 16)
        return 512 * h8 + 256 * (h8 ^ (fm->noise >> 16 & 1));
    return s == 17 ? 512 * g + 0x80 : own;
}

static void run_slot(model_fm *fm, int s, int hi_hat_phase, int sum[2])
{
    static const int multiple[] = {1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 20, 24, 24, 30, 30};
    model_slot *slot = &fm->slot[s];
    int bank = s / 18, local = s % 18, channel = local / 6 * 3 + local % 3, place = local / 3 % 2;
    const uint8_t *reg = fm->reg + 256 * bank + local / 6 * 8 + local % 6;
    const uint8_t *own = fm->reg + 256 * bank + channel, *lead = own;
    const char *chain = own[0xC0] & 1 ? "hh" : "mh"; /* modulates the next, or is heard */
    if (channel < 6 && fm->reg[0x104] >> (3 * bank + channel % 3) & 1) {
        lead = own - channel / 3 * 3;
        place += channel / 3 * 2;
        chain = (const char *[]){"mmmh", "mhmh", "hmmh",
                                 "hmhh"}[(lead[0xC0] & 1) * 2 + (lead[0xC3] & 1)];
    }
    int fnum = (lead[0xB0] & 3) << 8 | lead[0xA0], block = lead[0xB0] >> 2 & 7;
    int key = lead[0xB0] >> 5 & 1, fb = own[0xC0] >> 1 & 7, n = fm->frames + 1;
    int modulation = place && chain[place - 1] == 'm' ? fm->slot[s - 3].out : 0;
    if (!place && fb)
        modulation = (slot->out + slot->previous) >> (9 - fb);

    int phase = (slot->phase >> 9) + modulation, gain = chain[place] == 'h';
    if (fm->reg[0xBD] & 0x20 && s >= 12 && s <= 17) {
        key |= fm->reg[0xBD] >> (int[]){4, 0, 2, 4, 3, 1}[s - 12] & 1;
        gain = s == 12 ? 0 : 2;
        if (channel != 6)
            phase = drum_phase(fm, s, hi_hat_phase, slot->phase >> 9);
    }
    slot->previous = slot->out;
    slot->out = waveform(reg[0xE0] & 7, phase, attenuation(fm, reg, slot->level, fnum, block));
    sum[0] += own[0xC0] & 0x10 ? gain * slot->out : 0;
    sum[1] += own[0xC0] & 0x20 ? gain * slot->out : 0;

    int v = (n >> 10) % 8, vibrato = fnum >> 7 >> (v % 2 + 1 - (fm->reg[0xBD] >> 6 & 1));
    vibrato = v % 4 && reg[0x20] & 0x40 ? (v > 4 ? -vibrato : vibrato) : 0;
    if (key && slot->stage == RELEASE)
        slot->phase = 0;
    slot->phase += ((fnum + vibrato) << block >> 1) * multiple[reg[0x20] & 15] >> 1;
    slot->phase %= 1 << 19;
    update_envelope(slot, reg, key, 2 * block + (fnum >> (fm->reg[8] & 0x40 ? 8 : 9) & 1), n);
}

void model_fm_frame(model_fm *fm, int sum[2])
{
    int hi_hat_phase = fm->slot[13].phase >> 9;
    for (int s = 0; s < 36; s++)
        run_slot(fm, s, hi_hat_phase, sum);
    for (int i = 0; i < 18; i++)
        fm->noise = (fm->noise << 1 | ((fm->noise >> 22 ^ fm->noise >> 8) & 1)) & 0x7FFFFF;
    fm->frames++;
}
