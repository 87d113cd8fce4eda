#include "opl4/fm_envelope.h"

#include <string.h>

#include "opl4/fm_operator.h"
#include "util/compiler.h"

enum {
    EVERY_FRAME = 1,
    FIRST_FAST_RATE = 48, /* from here on a slot may step in any frame */
    INSTANT_RATE = 60,
    CUT_OFF_LEVEL = 504,
};

void opl4_fm_envelopes_reset(fm_envelopes *envelopes)
{
    *envelopes = (fm_envelopes){0};
    for (unsigned slot = 0; slot < FM_SLOTS; slot++) {
        envelopes->level[slot] = FM_MAX_LEVEL;
        envelopes->stage[slot] = FM_RELEASE;
    }
}

/* The slow clock that ticks in this frame, or 0 for none. */
static unsigned slow_clock(uint64_t frame)
{
    uint64_t half = frame / 2 % 8192;
    return frame % 2 && half ? 1 + trailing_zeros(half) : 0;
}

/* The slow clocks on which a rate from 4 to 47 steps. */
static unsigned slow_clocks_of(unsigned rate)
{
    return (1U | (rate & 2) | (rate & 1) << 2) << (12 - rate / 4);
}

/* 0 for no step, else 1 + the logarithm of its size. */
static ALWAYS_INLINE unsigned strength(unsigned rate, uint64_t frame)
{
    if (rate < FIRST_FAST_RATE)
        return rate ? slow_clocks_of(rate) >> slow_clock(frame) & 1 : 0;

    static const uint8_t extra_pattern[4] = {0, 1, 5, 7};
    unsigned extra = bit_field(extra_pattern[rate % 4], (unsigned)(frame / 2 % 4), 1);
    unsigned base = (rate - FIRST_FAST_RATE) / 4;
    return base ? smaller(3, base + extra) : extra | (unsigned)(frame % 2);
}

static bool at_sustain_level(const fm_envelopes *envelopes, unsigned slot)
{
    return envelopes->level[slot] >> 4 == envelopes->sustain_level[slot];
}

static unsigned clocks_wanted(const fm_envelopes *envelopes, unsigned slot)
{
    unsigned stage = envelopes->stage[slot], level = envelopes->level[slot];
    unsigned rate = envelopes->rate[slot][stage];

    if (envelopes->key[slot] == (stage == FM_RELEASE))
        return EVERY_FRAME; /* about to start or to be released */
    if (stage == FM_ATTACK) {
        if (level == 0)
            return EVERY_FRAME;
        if (rate >= INSTANT_RATE)
            return 0;
    } else if (stage == FM_DECAY && at_sustain_level(envelopes, slot)) {
        return EVERY_FRAME;
    } else if (level >= CUT_OFF_LEVEL) {
        return level == FM_MAX_LEVEL ? 0 : EVERY_FRAME;
    }
    return rate >= FIRST_FAST_RATE ? EVERY_FRAME : rate ? slow_clocks_of(rate) : 0;
}

static void schedule(fm_envelopes *envelopes, unsigned slot)
{
    unsigned wanted = clocks_wanted(envelopes, slot);
    for (unsigned moved = wanted ^ envelopes->slot_clocks[slot]; moved; moved &= moved - 1)
        envelopes->clock_slots[trailing_zeros(moved)] ^= UINT64_C(1) << slot;
    envelopes->slot_clocks[slot] = (uint16_t)wanted;
}

static uint8_t scaled_rate(unsigned value, unsigned offset)
{
    return (uint8_t)(value ? 4 * smaller(15, value + offset / 4) + offset % 4 : 0);
}

void opl4_fm_envelope_configure(fm_envelopes *envelopes, const fm_registers *registers,
                                unsigned slot, unsigned channel, bool key)
{
    unsigned own = fm_slot_offset(slot);
    unsigned split = bit_field(fm_f_number(registers, channel), 9 - fm_note_select(registers), 1);
    unsigned offset = 2 * fm_block(registers, channel) + split;
    if (!fm_key_scales_rate(registers, own))
        offset /= 4;

    uint8_t *rate = envelopes->rate[slot];
    rate[FM_ATTACK] = scaled_rate(fm_attack_rate(registers, own), offset);
    rate[FM_DECAY] = scaled_rate(fm_decay_rate(registers, own), offset);
    rate[FM_RELEASE] = scaled_rate(fm_release_rate(registers, own), offset);
    rate[FM_SUSTAIN] = fm_sustains(registers, own) ? 0 : rate[FM_RELEASE];

    unsigned sustain_level = fm_sustain_level(registers, own);
    envelopes->sustain_level[slot] = (uint8_t)(sustain_level == 15 ? 31 : sustain_level);
    envelopes->key[slot] = key;
    schedule(envelopes, slot);
}

unsigned opl4_fm_envelopes_span(const fm_envelopes *envelopes, uint64_t done, unsigned limit)
{
    if (envelopes->clock_slots[0])
        return 1;
    unsigned fastest = 1;
    while (fastest < FM_ENVELOPE_CLOCKS && !envelopes->clock_slots[fastest])
        fastest++;
    /* This clock and all slower ones tick only in frames that are 1 modulo its period. */
    unsigned period = 1U << fastest, span = (unsigned)(-done & (period - 1)) + 1;
    while (span < limit && !opl4_fm_envelopes_due(envelopes, done + span))
        span += period;
    return smaller(limit, span);
}

uint64_t opl4_fm_envelopes_due(const fm_envelopes *envelopes, uint64_t frame)
{
    return envelopes->clock_slots[0] | envelopes->clock_slots[slow_clock(frame)];
}

bool opl4_fm_envelope_update(fm_envelopes *envelopes, unsigned slot, uint64_t frame)
{
    bool key = envelopes->key[slot];
    unsigned stage = envelopes->stage[slot];
    int level = envelopes->level[slot];
    bool starts = key && stage == FM_RELEASE;
    unsigned rate = envelopes->rate[slot][starts ? FM_ATTACK : stage];
    unsigned step = strength(rate, frame);

    if (starts) {
        stage = FM_ATTACK;
        if (rate >= INSTANT_RATE)
            level = 0;
    } else if (stage == FM_ATTACK) {
        if (level == 0)
            stage = FM_DECAY;
        else if (key && step && rate < INSTANT_RATE)
            level += (-level - 1) >> (4 - step);
    } else {
        if (stage == FM_DECAY && at_sustain_level(envelopes, slot)) {
            stage = FM_SUSTAIN;
            step = 0;
        }
        level = level >= CUT_OFF_LEVEL ? FM_MAX_LEVEL : level + (1 << step >> 1);
    }

    envelopes->level[slot] = (uint16_t)level;
    envelopes->stage[slot] = (uint8_t)(key ? stage : FM_RELEASE);
    schedule(envelopes, slot);
    return starts;
}

bool opl4_fm_envelopes_starting(const fm_envelopes *envelopes)
{
    for (uint64_t slots = envelopes->clock_slots[0]; slots; slots &= slots - 1) {
        unsigned slot = trailing_zeros(slots);
        if (envelopes->key[slot] && envelopes->stage[slot] == FM_RELEASE)
            return true;
    }
    return false;
}

uint64_t opl4_fm_envelopes_due_within(const fm_envelopes *envelopes, uint64_t done, unsigned count)
{
    uint64_t due = envelopes->clock_slots[0];
    for (unsigned clock = 1; clock < FM_ENVELOPE_CLOCKS; clock++) {
        unsigned wait = ((1U << clock) - (unsigned)done) & ((2U << clock) - 1);
        due |= envelopes->clock_slots[clock] & -(uint64_t)(wait < count);
    }
    return due;
}

/* A slot's way through a block. */
typedef struct envelope_walk {
    unsigned done; /* only the low bits matter */
    unsigned offset, made, count;
    int16_t *row;
} envelope_walk;

static inline void hold_level(envelope_walk *walk, unsigned level, unsigned until)
{
    int16_t chunk[16];
    for (unsigned i = 0; i < 16; i++)
        chunk[i] = (int16_t)fm_attenuation(level + walk->offset);
    size_t i = walk->made;
    do
        memcpy(walk->row + i, chunk, sizeof chunk);
    while ((i += 16) < until);
    walk->made = until;
}

/* Steps at one rate until the level reaches `end`, or the block is over. */
static ALWAYS_INLINE unsigned slide(envelope_walk *walk, unsigned level, unsigned rate, bool attack,
                                    unsigned end)
{
    unsigned period = rate < FIRST_FAST_RATE ? 1U << (12 - rate / 4) : 1;
    unsigned next = walk->made + (-(walk->done + walk->made) & (period - 1)) + 1;
    for (; attack ? level > end : level < end; next += period) {
        hold_level(walk, level, smaller(next, walk->count));
        if (next > walk->count)
            break;
        unsigned step = strength(rate, walk->done + next);
        if (!attack)
            level += 1U << step >> 1;
        else if (step)
            level -= (level >> (4 - step)) + 1;
    }
    return level;
}

void opl4_fm_envelope_run(fm_envelopes *envelopes, unsigned slot, uint64_t done, unsigned offset,
                          int16_t *row, unsigned count)
{
    envelope_walk walk = {(unsigned)done, offset, 0, count, row};
    while (walk.made < count) {
        unsigned stage = envelopes->stage[slot], level = envelopes->level[slot];
        unsigned rate = envelopes->rate[slot][stage], sustain = envelopes->sustain_level[slot];
        unsigned end = stage == FM_DECAY && level >> 4 <= sustain ? 16 * sustain : CUT_OFF_LEVEL;
        bool released = !envelopes->key[slot] && stage != FM_RELEASE;
        if (!envelopes->slot_clocks[slot]) {
            hold_level(&walk, level, count);
        } else if (released || (stage == FM_ATTACK ? level == 0 : level >= end)) {
            hold_level(&walk, level, walk.made + 1);
            opl4_fm_envelope_update(envelopes, slot, done + walk.made);
        } else {
            envelopes->level[slot] =
                (uint16_t)(stage == FM_ATTACK ? slide(&walk, level, rate, true, 0)
                                              : slide(&walk, level, rate, false, end));
            schedule(envelopes, slot);
        }
    }
}
