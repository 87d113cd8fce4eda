/* The FM registers. Bank 1 (100h and up) repeats the slot and channel rows for slots 18-35 and
 * channels 9-17.
 *
 *            7      6      5      4      3      2      1      0
 *  002,003  timer 1, timer 2
 *  004      RST    MT1    MT2    -      -      -      ST2    ST1
 *  008      -      NTS    -      -      -      -      -      -
 *  0BD      DAM    DVB    RHY    BD     SD     TOM    TC     HH
 *  104      -      -      [ four-operator pairs 11+14 ... 0+3      ]
 *  105      -      -      -      -      -      -      NEW2   NEW
 *  20-35    AM     VIB    EGT    KSR    [ MULT                     ]   by slot: offsets
 *  40-55    [ KSL       ] [ TL                                     ]   0-5, 8-Dh, 10h-15h
 *  60-75    [ AR                      ] [ DR                       ]
 *  80-95    [ SL                      ] [ RR                       ]
 *  E0-F5    -      -      -      -      -      [ WS                ]
 *  A0-A8    [ F-number, low                                        ]   by channel
 *  B0-B8    -      -      KON    [ BLOCK            ] [ F-no. high ]
 *  C0-C8    CHD    CHC    CHB    CHA    [ FB               ] CNT
 */
#ifndef OPL4_FM_REGISTERS_H
#define OPL4_FM_REGISTERS_H

#include <stdbool.h>

#include "dsp/arithmetic.h"

enum {
    FM_SLOTS = 36,
    FM_NONE = FM_SLOTS,
    FM_BANK_SIZE = 0x100,
    FM_NOTE_SELECT = 0x008,
    FM_RHYTHM = 0x0BD,
    FM_PAIRS = 0x104,
    FM_MODE = 0x105,
    FM_SLOT_FLAGS = 0x20,
    FM_SLOT_LEVEL = 0x40,
    FM_SLOT_ATTACK_DECAY = 0x60,
    FM_SLOT_SUSTAIN_RELEASE = 0x80,
    FM_SLOT_WAVEFORM = 0xE0,
    FM_CHANNEL_PITCH = 0xA0,
    FM_CHANNEL_KEY = 0xB0,
    FM_CHANNEL_ROUTING = 0xC0,
    FM_ROUTING_LEFT_RIGHT = 0x30,
};

/* The slots that rhythm mode makes into drums. */
enum { FM_BASS_MODULATOR = 12, FM_HI_HAT, FM_TOM, FM_BASS_DRUM, FM_SNARE, FM_CYMBAL };

typedef struct fm_registers {
    uint8_t value[2 * FM_BANK_SIZE];
} fm_registers;

static inline unsigned fm_slot_offset(unsigned slot)
{
    return slot / 18 * FM_BANK_SIZE + slot % 18 / 6 * 8 + slot % 6;
}

static inline unsigned fm_channel_offset(unsigned channel)
{
    return channel / 9 * FM_BANK_SIZE + channel % 9;
}

static inline unsigned fm_slot_channel(unsigned slot)
{
    return slot / 6 * 3 + slot % 3;
}

/* `second` is 0 for a channel's first slot and 1 for the other. */
static inline unsigned fm_channel_slot(unsigned channel, unsigned second)
{
    return channel / 3 * 6 + channel % 3 + 3 * second;
}

static inline unsigned fm_slot_is_second(unsigned slot)
{
    return slot / 3 % 2;
}

/* The slot whose register this is, or FM_NONE. */
static inline unsigned fm_register_slot(unsigned number)
{
    unsigned low = number % FM_BANK_SIZE, group = low % 32 / 8, place = low % 8;
    bool in_rows = (low >= FM_SLOT_FLAGS && low < FM_CHANNEL_PITCH) || low >= FM_SLOT_WAVEFORM;
    return in_rows && group < 3 && place < 6 ? number / FM_BANK_SIZE * 18 + 6 * group + place
                                             : FM_NONE;
}

/* The channel whose register this is, or FM_NONE. */
static inline unsigned fm_register_channel(unsigned number)
{
    unsigned low = number % FM_BANK_SIZE;
    bool in_rows = low >= FM_CHANNEL_PITCH && low < FM_CHANNEL_ROUTING + 16;
    return in_rows && low % 16 < 9 ? number / FM_BANK_SIZE * 9 + low % 16 : FM_NONE;
}

#define FM_FIELD(name, number, lowest, width)                                                      \
    static inline unsigned fm_##name(const fm_registers *registers)                                \
    {                                                                                              \
        return bit_field(registers->value[number], lowest, width);                                 \
    }

/* These take what fm_slot_offset or fm_channel_offset gives. */
#define FM_ROW_FIELD(name, row, lowest, width)                                                     \
    static inline unsigned fm_##name(const fm_registers *registers, unsigned offset)               \
    {                                                                                              \
        return bit_field(registers->value[(row) + offset], lowest, width);                         \
    }

/* clang-format off */
FM_FIELD(note_select,  FM_NOTE_SELECT, 6, 1)
FM_FIELD(deep_tremolo, FM_RHYTHM,      7, 1)
FM_FIELD(deep_vibrato, FM_RHYTHM,      6, 1)
FM_FIELD(rhythm_mode,  FM_RHYTHM,      5, 1)
FM_FIELD(drum_keys,    FM_RHYTHM,      0, 5)
FM_FIELD(pairs,        FM_PAIRS,       0, 6)
FM_FIELD(new,          FM_MODE,        0, 1)
FM_FIELD(new2,         FM_MODE,        1, 1)

FM_ROW_FIELD(has_tremolo,     FM_SLOT_FLAGS,           7, 1)
FM_ROW_FIELD(has_vibrato,     FM_SLOT_FLAGS,           6, 1)
FM_ROW_FIELD(sustains,        FM_SLOT_FLAGS,           5, 1)
FM_ROW_FIELD(key_scales_rate, FM_SLOT_FLAGS,           4, 1)
FM_ROW_FIELD(multiple,        FM_SLOT_FLAGS,           0, 4)
FM_ROW_FIELD(key_scale_level, FM_SLOT_LEVEL,           6, 2)
FM_ROW_FIELD(total_level,     FM_SLOT_LEVEL,           0, 6)
FM_ROW_FIELD(attack_rate,     FM_SLOT_ATTACK_DECAY,    4, 4)
FM_ROW_FIELD(decay_rate,      FM_SLOT_ATTACK_DECAY,    0, 4)
FM_ROW_FIELD(sustain_level,   FM_SLOT_SUSTAIN_RELEASE, 4, 4)
FM_ROW_FIELD(release_rate,    FM_SLOT_SUSTAIN_RELEASE, 0, 4)
FM_ROW_FIELD(waveform,        FM_SLOT_WAVEFORM,        0, 3)

FM_ROW_FIELD(f_number_low,    FM_CHANNEL_PITCH,        0, 8)
FM_ROW_FIELD(key,             FM_CHANNEL_KEY,          5, 1)
FM_ROW_FIELD(block,           FM_CHANNEL_KEY,          2, 3)
FM_ROW_FIELD(f_number_high,   FM_CHANNEL_KEY,          0, 2)
FM_ROW_FIELD(outputs,         FM_CHANNEL_ROUTING,      4, 4)
FM_ROW_FIELD(to_right,        FM_CHANNEL_ROUTING,      5, 1)
FM_ROW_FIELD(to_left,         FM_CHANNEL_ROUTING,      4, 1)
FM_ROW_FIELD(feedback,        FM_CHANNEL_ROUTING,      1, 3)
FM_ROW_FIELD(additive,        FM_CHANNEL_ROUTING,      0, 1)
/* clang-format on */

static inline unsigned fm_f_number(const fm_registers *registers, unsigned offset)
{
    return fm_f_number_high(registers, offset) << 8 | fm_f_number_low(registers, offset);
}

/* Whether the channel is either half of a four-operator voice. */
static inline bool fm_is_paired(const fm_registers *registers, unsigned channel)
{
    return channel % 9 < 6 && bit_field(fm_pairs(registers), channel / 9 * 3 + channel % 3, 1);
}

/* The channel that gives this one its pitch and key. */
static inline unsigned fm_leading_channel(const fm_registers *registers, unsigned channel)
{
    return channel % 9 >= 3 && fm_is_paired(registers, channel) ? channel - 3 : channel;
}

#endif
