#include "opn/pitch.h"

/* In halves of the F-number. */
static int vibrato(unsigned number, unsigned depth, unsigned position)
{
    static const uint8_t weights[6][8] = {
        {0, 0, 0, 0, 0, 0, 0, 0}, {0, 0, 0, 0, 1, 1, 1, 1}, {0, 0, 0, 1, 1, 1, 2, 2},
        {0, 0, 1, 1, 2, 2, 3, 3}, {0, 0, 1, 2, 2, 2, 3, 4}, {0, 0, 2, 3, 4, 4, 5, 6},
    };
    unsigned along = bit_field(position, 2, 3) ^ 7 * bit_field(position, 5, 1);
    unsigned row = smaller(depth, 5), weight = weights[row][along], sum = 0;
    for (unsigned bit = 0; bit < 3; bit++)
        sum += bit_field(weight, bit, 1) * (number >> (6 - bit));
    int size = (int)(sum << (depth - row) >> 2);
    return bit_field(position, 6, 1) ? -size : size;
}

static int detuning(unsigned detune, unsigned key_code)
{
    static const uint8_t sizes[4][32] = {
        {0},
        {0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2,
         2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 8, 8, 8},
        {1, 1, 1, 1, 2, 2, 2, 2,  2,  3,  3,  3,  4,  4,  4,  5,
         5, 6, 6, 7, 8, 8, 9, 10, 11, 12, 13, 14, 16, 16, 16, 16},
        {2, 2, 2, 2,  2,  3,  3,  3,  4,  4,  4,  5,  5,  6,  6,  7,
         8, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 20, 22, 22, 22, 22},
    };
    int size = sizes[detune % 4][key_code];
    return detune < 4 ? size : -size;
}

uint32_t opn_phase_step(const fm_pitch *pitch, unsigned lfo_position)
{
    unsigned number = opn_f_number(pitch->frequency);
    int bend = pitch->vibrato_depth ? vibrato(number, pitch->vibrato_depth, lfo_position) : 0;
    uint32_t base = bit_field(2 * number + (unsigned)bend, 0, 12) << opn_block(pitch->frequency);
    int detuned = detuning(pitch->detune, opn_key_code(pitch->frequency));
    uint32_t step = bit_field((base >> 2) + (unsigned)detuned, 0, 17);
    return pitch->multiple ? step * pitch->multiple : step / 2;
}
