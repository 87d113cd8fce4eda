/* ADPCM-B: one channel at any rate, with interpolation. */
#include "opn/adpcm.h"

enum { FRACTION_BITS = 16 };

unsigned opn_adpcm_b_control(adpcm_b *unit, unsigned before, unsigned value)
{
    bool resets = value & OPN_B_RESET_BIT, was_playing = unit->stage == B_PLAYING;
    if (resets || !(value & OPN_B_START_BIT))
        unit->stage = B_STOPPED;
    else if (!(before & OPN_B_START_BIT))
        unit->stage = B_ASKED;
    return resets && was_playing ? OPN_B_FLAG : 0;
}

/* The end page's last byte is never played. */
static uint32_t end_address(const opn_registers *registers)
{
    return (opn_b_end_page(registers) + 1) * PAGE_NIBBLES - 2;
}

static bool repeats(const opn_registers *registers)
{
    return registers->value[OPN_B_CONTROL] & OPN_B_REPEAT_BIT;
}

static void begin(adpcm_b *unit, const opn_registers *registers)
{
    unit->stage = B_PLAYING;
    unit->address = opn_b_start_page(registers) * PAGE_NIBBLES;
    unit->sample = unit->half = 0;
    unit->fraction = 0;
    unit->step = B_LEAST_STEP;
}

/* Up to and with the frame that takes the last nibble. */
static uint64_t frames_left(const adpcm_b *unit, const opn_registers *registers)
{
    unsigned delta = opn_b_delta(registers);
    uint64_t nibbles = ((end_address(registers) - 1 - unit->address) & ADPCM_ADDRESS_MASK) + 1;
    return delta ? ((nibbles << FRACTION_BITS) - unit->fraction + delta - 1) / delta : OPN_NEVER;
}

unsigned opn_adpcm_b_skip(adpcm_b *unit, const opn_registers *registers, uint64_t count)
{
    unsigned flags = 0;
    while (count && unit->stage != B_STOPPED) {
        if (unit->stage == B_ASKED) {
            unit->stage = B_BEGINNING;
            count--;
        } else if (unit->stage == B_BEGINNING) {
            begin(unit, registers);
            unit->address++;
            uint64_t left = frames_left(unit, registers);
            if (--count > left && repeats(registers)) {
                count %= left + 1;
                flags = OPN_B_FLAG;
            }
        } else if (count >= frames_left(unit, registers)) {
            count -= frames_left(unit, registers);
            unit->stage = repeats(registers) ? B_BEGINNING : B_STOPPED;
            flags = OPN_B_FLAG;
        } else {
            uint64_t moved = unit->fraction + count * opn_b_delta(registers);
            unit->address = (unit->address + (moved >> FRACTION_BITS)) & ADPCM_ADDRESS_MASK;
            unit->fraction = (uint16_t)moved;
            count = 0;
        }
    }
    return flags;
}

static inline int16_t saturated(int value)
{
    return (int16_t)clamp(value, INT16_MIN, INT16_MAX);
}

static inline void decode(adpcm_b *unit, const opn_memory *memory)
{
    static const uint8_t growth[8] = {57, 57, 57, 57, 77, 102, 128, 153};
    unsigned nibble = adpcm_nibble(memory, unit->address), step = unit->step, sum = step >> 3;
    for (unsigned bit = 0; bit < 3; bit++)
        sum += bit_field(nibble, bit, 1) * (step >> (2 - bit));
    int difference = (int)smaller(sum, INT16_MAX), sign = 1 - (int)(nibble / 8 * 2);
    unit->slope = saturated(unit->half + sign * ((difference + 1) >> 1));
    unit->half = (int16_t)(sign * (difference >> 1));
    unit->step = (uint16_t)clamp(unit->step * growth[nibble % 8] >> 6, B_LEAST_STEP, B_MOST_STEP);
    unit->address = (unit->address + 1) & ADPCM_ADDRESS_MASK;
}

/* Returns whether the frame takes a nibble. */
static inline bool move_on(adpcm_b *unit, const opn_registers *registers)
{
    if (unit->stage == B_BEGINNING) {
        begin(unit, registers);
        return true;
    }
    unsigned moved = unit->fraction + opn_b_delta(registers);
    unit->fraction = (uint16_t)moved;
    if (moved >> FRACTION_BITS)
        unit->sample = saturated(unit->sample + unit->slope);
    return moved >> FRACTION_BITS;
}

static inline int16_t word_of(const adpcm_b *unit, const opn_registers *registers)
{
    int between = saturated(unit->sample + (unit->slope * (unit->fraction >> 8) >> 8));
    int scaled = between * registers->value[OPN_B_LEVEL] >> 11;
    return (int16_t)(scaled < -1 || scaled > 1 ? 4 * scaled : 0);
}

static bool is_open(const opn_registers *registers, unsigned side)
{
    return registers->value[OPN_B_CONTROL] & OPN_B_START_BIT &&
           opn_is_panned_to(registers, OPN_B_PAN, side);
}

unsigned opn_adpcm_b_render(adpcm_b *unit, const opn_registers *registers, const opn_memory *memory,
                            bool muted, span_sums sums, unsigned count)
{
    adpcm_b self = *unit;
    bool left_is_open = is_open(registers, 0), right_is_open = is_open(registers, 1);
    unsigned flags = 0;
    for (unsigned i = 0; i < count; i++) {
        int heard = muted ? 0 : self.words[0];
        sums.side[0][i] += self.left_was_open * heard;
        sums.side[1][i] += right_is_open * heard;
        self.left_was_open = left_is_open;
        /* A unit that is not playing keeps its last word. */
        self.words[0] = self.words[1];
        if (self.stage == B_ASKED) {
            self.stage = B_BEGINNING;
        } else if (self.stage != B_STOPPED) {
            if (move_on(&self, registers)) {
                decode(&self, memory);
                if (self.address == end_address(registers)) {
                    self.stage = repeats(registers) ? B_BEGINNING : B_STOPPED;
                    flags = OPN_B_FLAG;
                }
            }
            self.words[1] = word_of(&self, registers);
        }
    }
    *unit = self;
    return flags;
}
