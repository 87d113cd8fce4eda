/* ADPCM-A: six channels that each take a nibble in every third frame, a tick. */
#include "opn/adpcm.h"

enum { BANK_MASK = 0x1FFFFF, MOST_TICKS = SPAN_FRAMES / A_TICK_FRAMES + 1 };

void opn_adpcm_a_control(adpcm_a *unit, unsigned value)
{
    uint8_t *waiting = value & OPN_A_DUMP_BIT ? &unit->waiting_dumps : &unit->waiting_keys;
    *waiting |= (uint8_t)bit_field(value, 0, OPN_A_CHANNELS);
}

/* A tick is the last frame of each three. */
static uint64_t ticks_in(uint64_t frame, uint64_t count)
{
    return (frame % A_TICK_FRAMES + count) / A_TICK_FRAMES;
}

static uint32_t within_bank(uint32_t address, uint32_t nibbles)
{
    return (address & ~(uint32_t)BANK_MASK) | ((address + nibbles) & BANK_MASK);
}

/* The end page's last byte is never played. */
static uint32_t nibbles_left(const adpcm_a_channel *self, const opn_registers *registers,
                             unsigned channel)
{
    uint32_t end = (opn_a_end_page(registers, channel) + 1) * PAGE_NIBBLES - 2;
    uint32_t left = (end - self->address) & BANK_MASK;
    return left == BANK_MASK ? 0 : left;
}

/* `samples` gets the one before each nibble. */
static void decode(adpcm_a_channel *self, const opn_memory *memory, int16_t *samples,
                   uint32_t count)
{
    static const int16_t sizes[A_LAST_STEP + 1] = {
        16,  17,  19,  21,  23,  25,  28,  31,  34,  37,  41,   45,   50,   55,   60,  66,  73,
        80,  88,  97,  107, 118, 130, 143, 157, 173, 190, 209,  230,  253,  279,  307, 337, 371,
        408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552};
    static const int16_t moves[8] = {-1, -1, -1, -1, 2, 5, 7, 9};
    int sample = self->sample, step = self->step;
    for (uint32_t i = 0; i < count; i++) {
        samples[i] = (int16_t)sample;
        unsigned nibble = adpcm_nibble(memory, within_bank(self->address, i));
        int size = (int)(2 * (nibble % 8) + 1) * sizes[step] >> 3, sign = 1 - (int)(nibble / 8 * 2);
        sample =
            ((sample + sign * size + A_SAMPLE_RANGE) & (2 * A_SAMPLE_RANGE - 1)) - A_SAMPLE_RANGE;
        step = clamp(step + moves[nibble % 8], 0, A_LAST_STEP);
    }
    self->sample = (int16_t)sample;
    self->step = (uint8_t)step;
}

/* Takes at least one tick. Unless `samples` is NULL, it holds zeros, and gets what each tick mixes.
 * True if the channel comes to its end. */
static bool advance(adpcm_a *unit, const opn_registers *registers, unsigned channel,
                    const opn_memory *memory, int16_t *samples, uint64_t ticks)
{
    adpcm_a_channel *self = &unit->channel[channel];
    bool dumped = bit_field(unit->waiting_dumps, channel, 1), ended = false;
    if (dumped || bit_field(unit->waiting_keys, channel, 1)) {
        ended = self->is_playing && !nibbles_left(self, registers, channel);
        if (samples)
            *samples++ = self->sample;
        ticks--;
        *self = (adpcm_a_channel){
            .address = dumped ? 0 : opn_a_start_page(registers, channel) * PAGE_NIBBLES,
            .is_playing = !dumped};
    }
    if (!self->is_playing)
        return ended;

    uint32_t left = nibbles_left(self, registers, channel);
    uint32_t count = ticks < left ? (uint32_t)ticks : left;
    if (samples)
        decode(self, memory, samples, count);
    self->address = within_bank(self->address, count);
    if (count == ticks)
        return ended;
    if (samples)
        samples[count] = self->sample;
    *self = (adpcm_a_channel){0};
    return true;
}

unsigned opn_adpcm_a_skip(adpcm_a *unit, const opn_registers *registers, uint64_t frame,
                          uint64_t count)
{
    uint64_t ticks = ticks_in(frame, count);
    if (!ticks)
        return 0;
    unsigned flags = 0;
    for (unsigned channel = 0; channel < OPN_A_CHANNELS; channel++)
        flags |= (unsigned)advance(unit, registers, channel, NULL, NULL, ticks) << channel;
    unit->waiting_keys = unit->waiting_dumps = 0;
    return flags;
}

typedef struct volume {
    int16_t factor;
    unsigned shift;
} volume;

static volume volume_of(const opn_registers *registers, unsigned channel)
{
    unsigned quieter = 31 - opn_a_level(registers, channel) + 63 - opn_a_total_level(registers);
    return (volume){(int16_t)(quieter < 63 ? 15 - quieter % 8 : 0), 3 + quieter / 8};
}

static inline int16_t at_volume(volume level, int16_t sample)
{
    return (int16_t)(4 * ((int16_t)(sample * level.factor) >> level.shift));
}

float opn_adpcm_a_level(const opn_registers *registers, unsigned channel)
{
    volume level = volume_of(registers, channel);
    return (float)level.factor / 15 / (float)(1 << (level.shift - 3));
}

/* The sum wraps. */
static void add_to_mix(int16_t *restrict mix, const int16_t *restrict samples, volume level,
                       unsigned ticks)
{
    FOR_CHUNKS (i, ticks)
        mix[i] = (int16_t)(mix[i] + at_volume(level, samples[i]));
}

static unsigned mix_ticks(adpcm_a *unit, const opn_registers *registers, const opn_memory *memory,
                          unsigned muted, int16_t *mixes[2], unsigned ticks)
{
    unsigned flags = 0;
    for (unsigned channel = 0; channel < OPN_A_CHANNELS; channel++) {
        if (!unit->channel[channel].is_playing && !bit_field(unit->waiting_keys, channel, 1))
            continue;
        int16_t samples[MOST_TICKS + CHUNK] = {0};
        flags |= (unsigned)advance(unit, registers, channel, memory, samples, ticks) << channel;
        for (unsigned side = 0; side < 2 && !bit_field(muted, channel, 1); side++)
            if (opn_is_panned_to(registers, OPN_A_LEVEL + channel, side))
                add_to_mix(mixes[side], samples, volume_of(registers, channel), ticks);
    }
    unit->waiting_keys = unit->waiting_dumps = 0;
    return flags;
}

unsigned opn_adpcm_a_render(adpcm_a *unit, const opn_registers *registers, const opn_memory *memory,
                            uint64_t frame, unsigned muted, span_sums sums, unsigned count)
{
    /* A mix is put out at the next tick, so entry n is the output after n ticks. */
    int16_t outputs[2][2 + MOST_TICKS + CHUNK] = {{unit->output[0], unit->mix[0]},
                                                  {unit->output[1], unit->mix[1]}};
    unsigned ticks = (unsigned)ticks_in(frame, count), past = (unsigned)(frame % A_TICK_FRAMES);
    int16_t *mixes[2] = {outputs[0] + 2, outputs[1] + 2};
    unsigned flags = ticks ? mix_ticks(unit, registers, memory, muted, mixes, ticks) : 0;

    for (unsigned i = 0; i < count; i++) {
        /* The right side has a new output in the tick's own frame, the left in the next. */
        sums.side[0][i] += outputs[0][(past + i) / A_TICK_FRAMES];
        sums.side[1][i] += outputs[1][(past + i + 1) / A_TICK_FRAMES];
    }
    for (unsigned side = 0; side < 2; side++) {
        unit->output[side] = outputs[side][ticks];
        unit->mix[side] = outputs[side][ticks + 1];
    }
    return flags;
}
