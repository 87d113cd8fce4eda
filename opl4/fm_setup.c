/* From the FM registers to what the operators and the envelopes need. */
#include <string.h>

#include "opl4/fm.h"

void opl4_fm_init(opl4_fm *fm)
{
    opl4_fm_tables_init(&fm->operators.tables);
    opl4_fm_reset(fm);
}

void opl4_fm_reset(opl4_fm *fm)
{
    size_t start = offsetof(opl4_fm, registers);
    memset((char *)fm + start, 0, offsetof(opl4_fm, operators.tables) - start);
    for (unsigned channel = 0; channel < FM_CHANNELS; channel++)
        fm->registers.value[FM_CHANNEL_ROUTING + fm_channel_offset(channel)] =
            FM_ROUTING_LEFT_RIGHT;
    for (unsigned slot = 0; slot < FM_SLOTS; slot++) {
        fm->layer[slot] = (uint8_t)fm_slot_is_second(slot);
        fm->lane[slot] = (uint8_t)fm_slot_channel(slot);
    }
    opl4_fm_envelopes_reset(&fm->envelopes);
    opl4_fm_rhythm_reset(&fm->rhythm);
    fm->stale_slots = FM_ALL_SLOTS;
}

static uint64_t slots_of_channel(unsigned channel)
{
    return UINT64_C(1) << fm_channel_slot(channel, 0) | UINT64_C(1) << fm_channel_slot(channel, 1);
}

uint64_t opl4_fm_slots_affected(const opl4_fm *fm, unsigned number)
{
    unsigned slot = fm_register_slot(number), channel = fm_register_channel(number);
    if (number == FM_NOTE_SELECT || number == FM_RHYTHM || number == FM_PAIRS)
        return FM_ALL_SLOTS;
    if (slot != FM_NONE)
        return UINT64_C(1) << slot;
    if (channel == FM_NONE)
        return 0;
    if (!fm_is_paired(&fm->registers, channel))
        return slots_of_channel(channel);
    channel = fm_leading_channel(&fm->registers, channel);
    return slots_of_channel(channel) | slots_of_channel(channel + 3);
}

uint8_t opl4_fm_stored_value(const opl4_fm *fm, unsigned number, uint8_t value)
{
    if (fm_new(&fm->registers) || !opl4_fm_slots_affected(fm, number))
        return value;
    /* An OPL2 has four waveforms and one output. */
    if (number >= FM_SLOT_WAVEFORM)
        return value & 0xFB;
    if (number >= FM_CHANNEL_ROUTING)
        return (value & 0x0F) | FM_ROUTING_LEFT_RIGHT;
    return value;
}

/* Joining or parting a pair moves the upper channel's operators, which keep running. */
static void place(opl4_fm *fm, unsigned slot, unsigned layer, unsigned lane)
{
    fm_layer *from = &fm->operators.layer[fm->layer[slot]], *to = &fm->operators.layer[layer];
    unsigned old_lane = fm->lane[slot];
    if (old_lane == lane)
        return;
    to->phase[lane] = from->phase[old_lane];
    to->last[lane] = from->last[old_lane];
    to->before_last[lane] = from->before_last[old_lane];
    from->step[old_lane] = 0;
    from->input[old_lane] = from->gain[0][old_lane] = from->gain[1][old_lane] = 0;
    fm->layer[slot] = (uint8_t)layer;
    fm->lane[slot] = (uint8_t)lane;
}

static bool is_drum(const fm_registers *registers, unsigned slot)
{
    return fm_rhythm_mode(registers) && slot >= FM_BASS_MODULATOR && slot <= FM_CYMBAL;
}

/* Bit n is set if operator n of the voice modulates the next one; the others are heard. */
static unsigned modulators(const fm_registers *registers, unsigned leader)
{
    unsigned additive = fm_additive(registers, fm_channel_offset(leader));
    if (!fm_is_paired(registers, leader))
        return !additive;
    static const uint8_t by_connection[2][2] = {{0x7, 0x5}, {0x6, 0x2}};
    return by_connection[additive][fm_additive(registers, fm_channel_offset(leader + 3))];
}

bool opl4_fm_is_carrier(const opl4_fm *fm, unsigned slot)
{
    if (is_drum(&fm->registers, slot))
        return slot != FM_BASS_MODULATOR;
    return !bit_field(modulators(&fm->registers, fm->lane[slot]), fm->layer[slot], 1);
}

static void connect(opl4_fm *fm, unsigned slot)
{
    const fm_registers *registers = &fm->registers;
    unsigned layer = fm->layer[slot], lane = fm->lane[slot];
    unsigned channel = fm_channel_offset(fm_slot_channel(slot));
    unsigned chain = modulators(registers, lane), feedback = fm_feedback(registers, channel);

    int input = layer ? -(int)bit_field(chain, layer - 1, 1) : feedback ? 128 << feedback : 0;
    unsigned gain = opl4_fm_is_carrier(fm, slot) && !bit_field(fm->muted_channels, lane, 1);
    fm_layer *operators = &fm->operators.layer[layer];
    int16_t *left = &operators->gain[0][lane], *right = &operators->gain[1][lane];
    if (is_drum(registers, slot)) {
        gain *= 2;
        if (slot != FM_BASS_MODULATOR && slot != FM_BASS_DRUM)
            input = 0;
        if (slot == FM_HI_HAT || slot == FM_SNARE || slot == FM_CYMBAL) { /* not the kernel's */
            *left = *right = 0;
            left = slot == FM_CYMBAL ? fm->drum_gains.cymbal : fm->drum_gains.hi_hat_and_snare;
            right = left + 1;
        }
    }

    operators->input[lane] = (int16_t)input;
    *left = (int16_t)(gain * fm_to_left(registers, channel));
    *right = (int16_t)(gain * fm_to_right(registers, channel));
    opl4_fm_set_waveform(operators, lane, fm_waveform(registers, fm_slot_offset(slot)));
}

static unsigned key_scaling(unsigned f_number, unsigned block, unsigned depth)
{
    static const uint8_t by_pitch[16] = {0,  32, 40, 45, 48, 51, 53, 55,
                                         56, 58, 59, 60, 61, 62, 63, 64};
    static const uint8_t shift[4] = {8, 1, 2, 0};
    unsigned top = 4U * by_pitch[f_number >> 6], drop = 32 * (8 - block);
    return top > drop ? (top - drop) >> shift[depth] : 0;
}

static bool key_is_on(const fm_registers *registers, unsigned slot, unsigned channel)
{
    static const uint8_t drum_key_bit[6] = {4, 0, 2, 4, 3, 1};
    return fm_key(registers, channel) ||
           (is_drum(registers, slot) &&
            bit_field(fm_drum_keys(registers), drum_key_bit[slot - FM_BASS_MODULATOR], 1));
}

static void set_member(uint64_t *slots, unsigned slot, bool member)
{
    *slots = (*slots & ~(UINT64_C(1) << slot)) | (uint64_t)member << slot;
}

static void refresh_slot(opl4_fm *fm, unsigned slot)
{
    static const uint8_t twice_multiple[16] = {1,  2,  4,  6,  8,  10, 12, 14,
                                               16, 18, 20, 20, 24, 24, 30, 30};
    const fm_registers *registers = &fm->registers;
    unsigned leader = fm_leading_channel(registers, fm_slot_channel(slot));
    place(fm, slot, fm_slot_is_second(slot) + (leader == fm_slot_channel(slot) ? 0 : 2), leader);
    connect(fm, slot);

    unsigned own = fm_slot_offset(slot), channel = fm_channel_offset(leader);
    unsigned f_number = fm_f_number(registers, channel), block = fm_block(registers, channel);
    fm->f_number[slot] = (uint16_t)f_number;
    fm->block[slot] = (uint8_t)block;
    fm->twice_multiple[slot] = twice_multiple[fm_multiple(registers, own)];
    fm->fixed_attenuation[slot] =
        (uint16_t)(4 * fm_total_level(registers, own) +
                   key_scaling(f_number, block, fm_key_scale_level(registers, own)));
    set_member(&fm->tremolo_slots, slot, fm_has_tremolo(registers, own));
    set_member(&fm->vibrato_slots, slot, fm_has_vibrato(registers, own));
    set_member(&fm->moving_slots, slot, f_number);

    opl4_fm_envelope_configure(&fm->envelopes, registers, slot, channel,
                               key_is_on(registers, slot, channel));
    fm_update_attenuation(fm, slot);
    fm_update_step(fm, slot);
}

void opl4_fm_refresh(opl4_fm *fm)
{
    fm->operators.layers = fm_pairs(&fm->registers) ? 4 : 2;
    for (; fm->stale_slots; fm->stale_slots &= fm->stale_slots - 1)
        refresh_slot(fm, trailing_zeros(fm->stale_slots));
}
