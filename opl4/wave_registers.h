/* The wave registers. Each row from 08h on has one register for each of the 24 voices.
 *
 *          7      6      5      4      3      2      1      0
 *  02     [ device ID        ] [ header area      ]  MT     MA
 *  03-05  memory address, high to low
 *  06     memory data
 *  08-1F  [ tone number, low                                    ]
 *  20-37  [ F-number, low                                ]  tone 8
 *  38-4F  [ OCT                     ]  REV    [ F-number, high  ]
 *  50-67  [ TL                                           ]  direct
 *  68-7F  KEY    DAMP   LFORST CH     [ pan                     ]
 *  80-97  -      -      [ LFO speed        ]  [ VIB             ]   these five rows are also
 *  98-AF  [ AR                      ] [ D1R                     ]   loaded from the header
 *  B0-C7  [ DL                      ] [ D2R                     ]
 *  C8-DF  [ RC                      ] [ RR                      ]
 *  E0-F7  -      -      -      -      -       [ AM              ]
 *  F8     -      -      [ FM right         ]  [ FM left         ]
 *  F9     -      -      [ wave right       ]  [ wave left       ]
 */
#ifndef OPL4_WAVE_REGISTERS_H
#define OPL4_WAVE_REGISTERS_H

#include <stdbool.h>

#include "dsp/arithmetic.h"

enum {
    WAVE_VOICES = 24,
    WAVE_MEMORY_MODE = 0x02,
    WAVE_ADDRESS_HIGH = 0x03,
    WAVE_ADDRESS_MIDDLE = 0x04,
    WAVE_ADDRESS_LOW = 0x05,
    WAVE_MEMORY_DATA = 0x06,
    WAVE_TONE = 0x08,
    WAVE_PITCH_LOW = 0x20,
    WAVE_PITCH_HIGH = 0x38,
    WAVE_LEVEL = 0x50,
    WAVE_KEY = 0x68,
    WAVE_LFO = 0x80,
    WAVE_ATTACK_DECAY = 0x98,
    WAVE_DECAY_2 = 0xB0,
    WAVE_RELEASE = 0xC8,
    WAVE_TREMOLO = 0xE0,
    WAVE_FM_MIX = 0xF8,
    WAVE_WAVE_MIX = 0xF9,
};

typedef struct wave_registers {
    uint8_t value[256];
} wave_registers;

#define WAVE_FIELD(name, number, lowest, width)                                                    \
    static inline unsigned wave_##name(const wave_registers *registers)                            \
    {                                                                                              \
        return bit_field(registers->value[number], lowest, width);                                 \
    }

#define WAVE_ROW_FIELD(name, row, lowest, width)                                                   \
    static inline unsigned wave_##name(const wave_registers *registers, unsigned voice)            \
    {                                                                                              \
        return bit_field(registers->value[(row) + voice], lowest, width);                          \
    }

/* clang-format off */
WAVE_FIELD(memory_access, WAVE_MEMORY_MODE, 0, 1)
WAVE_FIELD(memory_type,   WAVE_MEMORY_MODE, 1, 1)
WAVE_FIELD(header_area,   WAVE_MEMORY_MODE, 2, 3)

WAVE_ROW_FIELD(tone_low,        WAVE_TONE,         0, 8)
WAVE_ROW_FIELD(tone_high,       WAVE_PITCH_LOW,    0, 1)
WAVE_ROW_FIELD(f_number_low,    WAVE_PITCH_LOW,    1, 7)
WAVE_ROW_FIELD(f_number_high,   WAVE_PITCH_HIGH,   0, 3)
WAVE_ROW_FIELD(pseudo_reverb,   WAVE_PITCH_HIGH,   3, 1)
WAVE_ROW_FIELD(octave_bits,     WAVE_PITCH_HIGH,   4, 4)
WAVE_ROW_FIELD(level_direct,    WAVE_LEVEL,        0, 1)
WAVE_ROW_FIELD(total_level,     WAVE_LEVEL,        1, 7)
WAVE_ROW_FIELD(pan,             WAVE_KEY,          0, 4)
WAVE_ROW_FIELD(other_output,    WAVE_KEY,          4, 1)
WAVE_ROW_FIELD(lfo_held,        WAVE_KEY,          5, 1)
WAVE_ROW_FIELD(damp,            WAVE_KEY,          6, 1)
WAVE_ROW_FIELD(key,             WAVE_KEY,          7, 1)
WAVE_ROW_FIELD(vibrato,         WAVE_LFO,          0, 3)
WAVE_ROW_FIELD(lfo_speed,       WAVE_LFO,          3, 3)
WAVE_ROW_FIELD(decay_1_rate,    WAVE_ATTACK_DECAY, 0, 4)
WAVE_ROW_FIELD(attack_rate,     WAVE_ATTACK_DECAY, 4, 4)
WAVE_ROW_FIELD(decay_2_rate,    WAVE_DECAY_2,      0, 4)
WAVE_ROW_FIELD(decay_level,     WAVE_DECAY_2,      4, 4)
WAVE_ROW_FIELD(release_rate,    WAVE_RELEASE,      0, 4)
WAVE_ROW_FIELD(rate_correction, WAVE_RELEASE,      4, 4)
WAVE_ROW_FIELD(tremolo,         WAVE_TREMOLO,      0, 3)
/* clang-format on */

static inline bool wave_is_voice_register(unsigned number)
{
    return number >= WAVE_TONE && number < WAVE_FM_MIX;
}

static inline unsigned wave_register_voice(unsigned number)
{
    return (number - WAVE_TONE) % WAVE_VOICES;
}

static inline unsigned wave_tone(const wave_registers *registers, unsigned voice)
{
    return wave_tone_high(registers, voice) << 8 | wave_tone_low(registers, voice);
}

static inline unsigned wave_f_number(const wave_registers *registers, unsigned voice)
{
    return wave_f_number_high(registers, voice) << 7 | wave_f_number_low(registers, voice);
}

static inline int wave_octave(const wave_registers *registers, unsigned voice)
{
    return (int)(wave_octave_bits(registers, voice) ^ 8) - 8;
}

static inline uint8_t wave_target_total_level(const wave_registers *registers, unsigned voice)
{
    unsigned level = wave_total_level(registers, voice);
    return (uint8_t)(level == 0x7F ? 255 : level);
}

static inline uint32_t wave_memory_address(const wave_registers *registers)
{
    const uint8_t *value = registers->value;
    return (uint32_t)(value[WAVE_ADDRESS_HIGH] << 16 | value[WAVE_ADDRESS_MIDDLE] << 8 |
                      value[WAVE_ADDRESS_LOW]);
}

/* The factor, in 32nds, for 0 to 6 steps of 3 dB; 7 and more are silence. Taking 0.75 for 3 dB is
 * an estimate from recordings. */
static inline int wave_factor(unsigned steps)
{
    static const uint8_t factor[8] = {32, 24, 16, 12, 8, 6, 4, 0};
    return factor[smaller(steps, 7)];
}

/* `side` is 0 for left and 1 for right. */
static inline int wave_mix_factor(const wave_registers *registers, unsigned number, unsigned side)
{
    return wave_factor(bit_field(registers->value[number], 3 * side, 3));
}

static inline int wave_pan_factor(const wave_registers *registers, unsigned voice, unsigned side)
{
    unsigned pan = wave_pan(registers, voice);
    unsigned towards_other_side = side ? (16 - pan) % 16 : pan;
    return wave_factor(towards_other_side <= 8 ? towards_other_side : 0);
}

#endif
