#include "opn/envelope.h"

enum {
    TICK_FRAMES = 3,
    LAST_COUNT = 4095, /* the count then goes on with 1 */
    FIRST_FAST_RATE = 48,
    INSTANT_ATTACK = 62,
    SSG_TOP = 512,
    NEARLY_SILENT = 1008,
};

static uint8_t scaled_rate(unsigned rate, unsigned scaling)
{
    return (uint8_t)(rate ? smaller(2 * rate + scaling, 63) : 0);
}

envelope_shape opn_envelope_shape(const opn_registers *registers, unsigned offset,
                                  unsigned key_code, bool flips_late)
{
    unsigned scaling = key_code >> (3 - opn_key_scale(registers, offset));
    unsigned sustain = opn_sustain_level(registers, offset), type = opn_ssg_type(registers, offset);
    return (envelope_shape){
        .rate = {scaled_rate(opn_attack_rate(registers, offset), scaling),
                 scaled_rate(opn_decay_rate(registers, offset), scaling),
                 scaled_rate(opn_sustain_rate(registers, offset), scaling),
                 scaled_rate(2 * opn_release_rate(registers, offset) + 1, scaling)},
        .sustain_level = (uint8_t)(2 * (sustain == 15 ? 31 : sustain)),
        .ssg_type = (uint8_t)(type & OPN_SSG_CONTINUE ? type : 0),
        .flips_late = flips_late,
        .total_level = (uint16_t)(8 * opn_total_level(registers, offset)),
    };
}

envelope_clock opn_envelope_clock(uint64_t frame)
{
    uint64_t tick = (frame + TICK_FRAMES - 1) / TICK_FRAMES;
    return (envelope_clock){(unsigned)(tick * TICK_FRAMES - frame),
                            tick ? (unsigned)((tick - 1) % LAST_COUNT) + 1 : 0};
}

envelope_clock opn_envelope_clock_after(envelope_clock clock, unsigned frames)
{
    unsigned ticks = (frames + TICK_FRAMES - 1 - clock.frames_away) / TICK_FRAMES;
    unsigned count = clock.count + ticks;
    return (envelope_clock){clock.frames_away + ticks * TICK_FRAMES - frames,
                            count > LAST_COUNT ? count - LAST_COUNT : count};
}

static int step_size(unsigned rate, envelope_clock clock)
{
    /* For each quarter of a rate, a bit for each count, modulo 4, in which the step is doubled. */
    static const uint8_t doubled[4] = {0x0, 0x1, 0x5, 0x7};
    unsigned octave = rate / 4, quarter = rate % 4;
    if (clock.frames_away || !rate)
        return 0;
    if (rate >= FIRST_FAST_RATE)
        return 1 << smaller(octave - 12 + bit_field(doubled[quarter], clock.count % 4, 1), 3);
    unsigned sum = clock.count ? octave + trailing_zeros(clock.count) : 0;
    return sum == 11 || (sum == 12 && quarter >= 2) || (sum == 13 && quarter % 2);
}

unsigned opn_envelope_rest(const opn_envelope *envelope, const envelope_shape *shape,
                           envelope_clock clock)
{
    unsigned rate = shape->rate[envelope->stage];
    if (!rate || opn_envelope_is_over(envelope))
        return UINT16_MAX;
    unsigned ticks = rate < FIRST_FAST_RATE ? bit_field(-clock.count, 0, 11 - rate / 4) : 0;
    return clock.frames_away + TICK_FRAMES * ticks;
}

unsigned opn_envelope_shown(const opn_envelope *envelope, const envelope_shape *shape)
{
    bool inverted =
        envelope->was_keyed && envelope->flipped != !!(shape->ssg_type & OPN_SSG_ATTACK);
    return inverted ? (unsigned)(SSG_TOP - envelope->level) & ENVELOPE_SILENT : envelope->level;
}

static void flip(opn_envelope *envelope, unsigned type, bool at_top)
{
    if (!type || !envelope->was_keyed)
        envelope->flipped = 0;
    else if (at_top && type & OPN_SSG_ALTERNATE)
        envelope->flipped = type & OPN_SSG_HOLD || !envelope->flipped;
}

/* Takes the stage on, and returns the change of level. */
static int move(opn_envelope *envelope, const envelope_shape *shape, envelope_clock clock,
                bool keyed, bool starts)
{
    unsigned type = shape->ssg_type, rate = shape->rate[starts ? ATTACK : envelope->stage];
    int step = step_size(rate, clock), level = envelope->level;
    bool rises = envelope->stage == ATTACK && keyed && level && rate < INSTANT_ATTACK;
    int rise = rises ? -(level + 1) * step >> 4 : 0;
    if (starts) {
        envelope->stage = ATTACK;
        if (rate >= INSTANT_ATTACK)
            envelope->level = 0;
        return rise;
    }
    if (envelope->stage == ATTACK) {
        if (!level)
            envelope->stage = DECAY;
        return rise;
    }
    bool spent = level >= (type ? SSG_TOP : NEARLY_SILENT);
    bool holds_loud =
        keyed && type & OPN_SSG_HOLD && !(type & OPN_SSG_ALTERNATE) != !(type & OPN_SSG_ATTACK);
    if (spent && !holds_loud) {
        envelope->stage = RELEASE;
        envelope->level = ENVELOPE_SILENT;
        return 0;
    }
    if (envelope->stage == DECAY && level >> 4 == shape->sustain_level) {
        envelope->stage = SUSTAIN;
        return 0;
    }
    return spent ? 0 : type ? 4 * step : step;
}

envelope_frame opn_envelope_step(opn_envelope *envelope, const envelope_shape *shape,
                                 envelope_clock clock, bool keyed, bool by_pulse)
{
    opn_envelope before = *envelope;
    unsigned type = shape->ssg_type;
    bool at_top = type && before.level >= SSG_TOP;
    flip(envelope, type, at_top);
    uint16_t shown = (uint16_t)opn_envelope_shown(shape->flips_late ? &before : envelope, shape);

    bool pressed = keyed && !before.was_keyed, repeats = at_top && !(type & OPN_SSG_HOLD);
    bool starts = pressed || (before.was_keyed && repeats);
    bool rewinds = pressed || (repeats && !(type & OPN_SSG_ALTERNATE));
    if (before.was_keyed && !keyed)
        envelope->level = shown;
    int change = move(envelope, shape, clock, keyed, starts);
    if (!keyed && !starts)
        envelope->stage = RELEASE;
    if (by_pulse)
        envelope->level |= shape->total_level;
    envelope->level = (uint16_t)((envelope->level + change) & ENVELOPE_SILENT);
    envelope->was_keyed = keyed;

    bool changed = envelope->level != before.level || envelope->stage != before.stage ||
                   envelope->flipped != before.flipped || keyed != before.was_keyed;
    return (envelope_frame){shown, rewinds, !changed && !rewinds && !by_pulse};
}
