/* The registers, and a name for each field. 1xx is bank 1.
 *
 *            7     6     5     4     3     2     1     0
 *  SSG (YM2610)
 *  00-05     the tone periods: the low byte, and then four bits
 *  06        -     -     -     [        noise period       ]
 *  07        -     -     [  noise off    ]  [   tone off   ]
 *  08-0A     -     -     -     ENV   [       volume        ]
 *  0B, 0C    the envelope's period, low and high
 *  0D        -     -     -     -     CONT  ATT   ALT   HOLD
 *  ADPCM-B (YM2610)
 *  10        START -     -     REPEAT -    -     -     RESET
 *  11        LEFT  RIGHT -     -     -     -     -     -
 *  12-15     the start page and the end page, each low and high
 *  19, 1A    DELTA, low and high
 *  1B        level
 *  1C        B     -     [ ADPCM-A: end flags to hold clear ]
 *  FM
 *  22        -     -     -     -     LFO   [   its rate    ]
 *  24, 25    timer A: eight bits, and then the lowest two
 *  26        timer B
 *  27        [ mode  ]   [ clear B, A ] [ enable B, A ] [ load B, A ]
 *  28        [ key S4, S3, S2, S1  ] -     [    channel    ]
 *  2A        the DAC's value (YM3438)
 *  2B        DAC   -     -     -     -     -     -     -
 *  For each operator, in both banks: at the channel, 0 to 2, plus 0, 8, 4, 12 for S1 to S4
 *  30        -     [   detune    ]   [      multiple       ]
 *  40        -     [              total level              ]
 *  50        [  KS   ]   -     [        attack rate        ]
 *  60        AM    -     -     [        decay rate         ]
 *  70        -     -     -     [       sustain rate        ]
 *  80        [   sustain level   ]   [    release rate     ]
 *  90        -     -     -     -     [      SSG type       ]
 *  For each channel, in both banks
 *  A0, A4    F-number: the low byte; and block (bits 5-3) with its top three bits
 *  A8, AC    the same for S3, S1 and S2 of channel 3 (bank 0 only)
 *  B0        -     -     [  feedback   ]   [   algorithm   ]
 *  B4        LEFT  RIGHT [  AMS  ]   -     [      PMS      ]
 *  ADPCM-A (YM2610)
 *  100       DUMP  -     [            channels             ]
 *  101       -     -     [           total level           ]
 *  108-10D   LEFT  RIGHT -     [           level           ]
 *  110, 118  each channel's start page, low and high
 *  120, 128  its end page
 */
#ifndef OPN_REGISTERS_H
#define OPN_REGISTERS_H

#include <stdbool.h>

#include "dsp/arithmetic.h"

enum {
    OPN_SSG_TONE = 0x00,
    OPN_SSG_NOISE = 0x06,
    OPN_SSG_MIXER = 0x07,
    OPN_SSG_VOLUME = 0x08,
    OPN_SSG_ENVELOPE = 0x0B,
    OPN_SSG_SHAPE = 0x0D,
    OPN_B_CONTROL = 0x10,
    OPN_B_PAN = 0x11,
    OPN_B_START = 0x12,
    OPN_B_END = 0x14,
    OPN_B_DELTA = 0x19,
    OPN_B_LEVEL = 0x1B,
    OPN_FLAG_CONTROL = 0x1C,
    OPN_LFO = 0x22,
    OPN_TIMER_A_HIGH = 0x24,
    OPN_TIMER_A_LOW = 0x25,
    OPN_TIMER_B = 0x26,
    OPN_TIMER_CONTROL = 0x27,
    OPN_KEY = 0x28,
    OPN_DAC_VALUE = 0x2A,
    OPN_DAC_SWITCH = 0x2B,
    OPN_MULTIPLE = 0x30,
    OPN_TOTAL_LEVEL = 0x40,
    OPN_ATTACK = 0x50,
    OPN_DECAY = 0x60,
    OPN_SUSTAIN = 0x70,
    OPN_RELEASE = 0x80,
    OPN_SSG_TYPE = 0x90,
    OPN_FREQUENCY_LOW = 0xA0,
    OPN_FREQUENCY_HIGH = 0xA4,
    OPN_SPECIAL_LOW = 0xA8,
    OPN_SPECIAL_HIGH = 0xAC,
    OPN_CONNECTION = 0xB0,
    OPN_PAN = 0xB4,
    OPN_BANK_SIZE = 0x100,
    OPN_A_CONTROL = 0x100,
    OPN_A_TOTAL_LEVEL = 0x101,
    OPN_A_LEVEL = 0x108,
    OPN_A_START_LOW = 0x110,
    OPN_A_START_HIGH = 0x118,
    OPN_A_END_LOW = 0x120,
    OPN_A_END_HIGH = 0x128,
    OPN_REGISTERS = 0x200,
};

enum { OPN_CHANNELS = 6, OPN_OPERATORS = 4, OPN_SSG_CHANNELS = 3, OPN_A_CHANNELS = 6 };

/* Channel 3, which has the special and CSM modes. */
enum { OPN_SPECIAL_CHANNEL = 2 };

enum { OPN_B_RESET_BIT = 0x01, OPN_B_REPEAT_BIT = 0x10, OPN_B_START_BIT = 0x80 };
enum { OPN_A_DUMP_BIT = 0x80, OPN_B_FLAG = 0x80 };
enum { OPN_SSG_HOLD = 1, OPN_SSG_ALTERNATE = 2, OPN_SSG_ATTACK = 4, OPN_SSG_CONTINUE = 8 };

/* A write to A4 or AC goes to a latch, and reaches `value` with the next low byte. */
typedef struct opn_registers {
    uint8_t value[OPN_REGISTERS];
    uint8_t frequency_latch, special_latch;
    uint8_t keys[OPN_CHANNELS]; /* S1 in bit 0 */
} opn_registers;

#define OPN_FIELD(name, base, lowest, width)                                                       \
    static inline unsigned opn_##name(const opn_registers *registers, unsigned offset)             \
    {                                                                                              \
        return bit_field(registers->value[(base) + offset], lowest, width);                        \
    }

static inline unsigned opn_channel_offset(unsigned channel)
{
    return channel < 3 ? channel : OPN_BANK_SIZE + channel - 3;
}

/* `slot` is 0 for S1, up to 3 for S4. */
static inline unsigned opn_operator_offset(unsigned channel, unsigned slot)
{
    return opn_channel_offset(channel) + 8 * (slot & 1) + 4 * (slot >> 1);
}

/* These take an operator's offset. */
OPN_FIELD(multiple, OPN_MULTIPLE, 0, 4)
OPN_FIELD(detune, OPN_MULTIPLE, 4, 3)
OPN_FIELD(total_level, OPN_TOTAL_LEVEL, 0, 7)
OPN_FIELD(attack_rate, OPN_ATTACK, 0, 5)
OPN_FIELD(key_scale, OPN_ATTACK, 6, 2)
OPN_FIELD(decay_rate, OPN_DECAY, 0, 5)
OPN_FIELD(has_tremolo, OPN_DECAY, 7, 1)
OPN_FIELD(sustain_rate, OPN_SUSTAIN, 0, 5)
OPN_FIELD(release_rate, OPN_RELEASE, 0, 4)
OPN_FIELD(sustain_level, OPN_RELEASE, 4, 4)
OPN_FIELD(ssg_type, OPN_SSG_TYPE, 0, 4)

/* These take a channel's offset. */
OPN_FIELD(algorithm, OPN_CONNECTION, 0, 3)
OPN_FIELD(feedback, OPN_CONNECTION, 3, 3)
OPN_FIELD(vibrato_depth, OPN_PAN, 0, 3)
OPN_FIELD(tremolo_depth, OPN_PAN, 4, 2)

/* These take a channel's number. */
OPN_FIELD(ssg_volume, OPN_SSG_VOLUME, 0, 4)
OPN_FIELD(ssg_has_envelope, OPN_SSG_VOLUME, 4, 1)
OPN_FIELD(a_level, OPN_A_LEVEL, 0, 5)

#undef OPN_FIELD

/* Of any register with LEFT and RIGHT. Side 0 is the left. */
static inline bool opn_is_panned_to(const opn_registers *registers, unsigned number, unsigned side)
{
    return bit_field(registers->value[number], 7 - side, 1);
}

static inline unsigned opn_word(const opn_registers *registers, unsigned low, unsigned high)
{
    return registers->value[low] | (unsigned)registers->value[high] << 8;
}

static inline bool opn_lfo_is_on(const opn_registers *registers)
{
    return bit_field(registers->value[OPN_LFO], 3, 1);
}

static inline unsigned opn_lfo_rate(const opn_registers *registers)
{
    return bit_field(registers->value[OPN_LFO], 0, 3);
}

/* Timer 0 is A. */
static inline unsigned opn_timer_preset(const opn_registers *registers, unsigned timer)
{
    const uint8_t *value = registers->value;
    return timer ? value[OPN_TIMER_B] : 4U * value[OPN_TIMER_A_HIGH] + value[OPN_TIMER_A_LOW] % 4;
}

static inline bool opn_timer_is_loaded(const opn_registers *registers, unsigned timer)
{
    return bit_field(registers->value[OPN_TIMER_CONTROL], timer, 1);
}

static inline bool opn_timer_is_enabled(const opn_registers *registers, unsigned timer)
{
    return bit_field(registers->value[OPN_TIMER_CONTROL], 2 + timer, 1);
}

static inline bool opn_timer_is_cleared(const opn_registers *registers, unsigned timer)
{
    return bit_field(registers->value[OPN_TIMER_CONTROL], 4 + timer, 1);
}

static inline bool opn_special_mode(const opn_registers *registers)
{
    return bit_field(registers->value[OPN_TIMER_CONTROL], 6, 2) != 0;
}

static inline bool opn_csm_mode(const opn_registers *registers)
{
    return bit_field(registers->value[OPN_TIMER_CONTROL], 6, 2) == 2;
}

static inline bool opn_dac_is_on(const opn_registers *registers)
{
    return bit_field(registers->value[OPN_DAC_SWITCH], 7, 1);
}

/* The channel that a value of register 28h names, or OPN_CHANNELS for none. */
static inline unsigned opn_keyed_channel(unsigned value)
{
    return value % 4 == 3 ? OPN_CHANNELS : value % 4 + 3 * bit_field(value, 2, 1);
}

/* A block and an F-number together. */
static inline unsigned opn_frequency(const opn_registers *registers, unsigned channel,
                                     unsigned slot)
{
    bool special = channel == OPN_SPECIAL_CHANNEL && slot < 3 && opn_special_mode(registers);
    unsigned low = special ? OPN_SPECIAL_LOW + (slot + 1) % 3
                           : OPN_FREQUENCY_LOW + opn_channel_offset(channel);
    return opn_word(registers, low, low + OPN_FREQUENCY_HIGH - OPN_FREQUENCY_LOW);
}

static inline unsigned opn_f_number(unsigned frequency)
{
    return bit_field(frequency, 0, 11);
}

static inline unsigned opn_block(unsigned frequency)
{
    return bit_field(frequency, 11, 3);
}

/* The operators that an algorithm lets be heard, with S1 in bit 0. */
static inline unsigned opn_carriers(unsigned algorithm)
{
    return algorithm < 4 ? 0x8 : algorithm == 4 ? 0xA : algorithm < 7 ? 0xE : 0xF;
}

static inline unsigned opn_ssg_tone_period(const opn_registers *registers, unsigned channel)
{
    return opn_word(registers, 2 * channel, 2 * channel + 1) % 0x1000;
}

static inline unsigned opn_ssg_noise_period(const opn_registers *registers)
{
    return bit_field(registers->value[OPN_SSG_NOISE], 0, 5);
}

static inline unsigned opn_ssg_envelope_period(const opn_registers *registers)
{
    return opn_word(registers, OPN_SSG_ENVELOPE, OPN_SSG_ENVELOPE + 1);
}

static inline bool opn_ssg_has_tone(const opn_registers *registers, unsigned channel)
{
    return !bit_field(registers->value[OPN_SSG_MIXER], channel, 1);
}

static inline bool opn_ssg_has_noise(const opn_registers *registers, unsigned channel)
{
    return !bit_field(registers->value[OPN_SSG_MIXER], 3 + channel, 1);
}

static inline unsigned opn_a_total_level(const opn_registers *registers)
{
    return bit_field(registers->value[OPN_A_TOTAL_LEVEL], 0, 6);
}

static inline unsigned opn_a_start_page(const opn_registers *registers, unsigned channel)
{
    return opn_word(registers, OPN_A_START_LOW + channel, OPN_A_START_HIGH + channel);
}

static inline unsigned opn_a_end_page(const opn_registers *registers, unsigned channel)
{
    return opn_word(registers, OPN_A_END_LOW + channel, OPN_A_END_HIGH + channel);
}

static inline unsigned opn_b_start_page(const opn_registers *registers)
{
    return opn_word(registers, OPN_B_START, OPN_B_START + 1);
}

static inline unsigned opn_b_end_page(const opn_registers *registers)
{
    return opn_word(registers, OPN_B_END, OPN_B_END + 1);
}

static inline unsigned opn_b_delta(const opn_registers *registers)
{
    return opn_word(registers, OPN_B_DELTA, OPN_B_DELTA + 1);
}

#endif
