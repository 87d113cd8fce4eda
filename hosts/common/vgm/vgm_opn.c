/* The OPN devices' parts. Every write goes into the log, the timers' too, since CSM plays by them.
 */
#include "hosts/common/vgm/vgm_track.h"
#include "opn/opn.h"
#include "opn/registers.h"

enum { OPERATOR_ROW = 16, CHANNEL_ROW = 3 };
enum { SILENT = 0x7F, FASTEST_RELEASE = 0x0F, BOTH_SIDES = 0xC0, CLEAR_TIMERS = 0x30 };
enum { DAC_ZERO = 0x80, ALL_A_CHANNELS = 0x3F };

typedef struct opn_track {
    vgm_track track;
    unsigned selected;
} opn_track;

/* A frequency's high byte waits in a latch for its low one. */
static const vgm_reset_row fm_rows[] = {
    {OPN_LFO, 1, 0, 0},
    {OPN_TIMER_A_HIGH, OPN_TIMER_CONTROL - OPN_TIMER_A_HIGH, 0, 0},
    {OPN_TIMER_CONTROL, 1, CLEAR_TIMERS, 0},
    {OPN_KEY, 1, 0, 0},
    {OPN_KEY, 1, 1, 0},
    {OPN_KEY, 1, 2, 0},
    {OPN_KEY, 1, 4, 0},
    {OPN_KEY, 1, 5, 0},
    {OPN_KEY, 1, 6, 0},
    {OPN_MULTIPLE, OPERATOR_ROW, 0, VGM_BOTH_BANKS},
    {OPN_TOTAL_LEVEL, OPERATOR_ROW, SILENT, VGM_BOTH_BANKS | VGM_DAMPS},
    {OPN_ATTACK, OPN_RELEASE - OPN_ATTACK, 0, VGM_BOTH_BANKS},
    {OPN_RELEASE, OPERATOR_ROW, FASTEST_RELEASE, VGM_BOTH_BANKS | VGM_DAMPS},
    {OPN_SSG_TYPE, OPERATOR_ROW, 0, VGM_BOTH_BANKS},
    {OPN_FREQUENCY_HIGH, 1, 0, 0},
    {OPN_FREQUENCY_LOW, CHANNEL_ROW, 0, VGM_BOTH_BANKS},
    {OPN_SPECIAL_HIGH, 1, 0, 0},
    {OPN_SPECIAL_LOW, CHANNEL_ROW, 0, 0},
    {OPN_CONNECTION, CHANNEL_ROW, 0, VGM_BOTH_BANKS},
    {OPN_PAN, CHANNEL_ROW, BOTH_SIDES, VGM_BOTH_BANKS},
    {0},
};

static const vgm_reset_row dac_rows[] = {
    {OPN_DAC_VALUE, 1, DAC_ZERO, 0},
    {OPN_DAC_SWITCH, 1, 0, 0},
    {0},
};

static const vgm_reset_row ssg_and_adpcm_rows[] = {
    {OPN_SSG_TONE, OPN_SSG_SHAPE + 1, 0, 0},
    {OPN_B_CONTROL, 1, OPN_B_RESET_BIT, 0},
    {OPN_B_CONTROL, OPN_B_END + 2 - OPN_B_CONTROL, 0, 0},
    {OPN_B_DELTA, OPN_FLAG_CONTROL + 1 - OPN_B_DELTA, 0, 0},
    {OPN_A_CONTROL, 1, OPN_A_DUMP_BIT | ALL_A_CHANNELS, 0},
    {OPN_A_TOTAL_LEVEL, 1, 0, 0},
    {OPN_A_LEVEL, OPN_A_CHANNELS, 0, 0},
    {OPN_A_START_LOW, OPN_A_CHANNELS, 0, 0},
    {OPN_A_START_HIGH, OPN_A_CHANNELS, 0, 0},
    {OPN_A_END_LOW, OPN_A_CHANNELS, 0, 0},
    {OPN_A_END_HIGH, OPN_A_CHANNELS, 0, 0},
    {0},
};

static void access_port(vgm_track *track, uint64_t sample, bool written, size_t index,
                        uint8_t value)
{
    opn_track *self = (opn_track *)track;
    if (!written)
        return;
    if (index == OPN_DATA_0 || index == OPN_DATA_1)
        vgm_track_write(track, sample, self->selected, value);
    else
        self->selected = index == OPN_SELECT_1 ? OPN_BANK_SIZE + value : value;
}

static void reset(vgm_track *track)
{
    ((opn_track *)track)->selected = 0;
}

const vgm_part vgm_opn2c_part = {
    .kind = VGM_YM2612,
    .chip_name = "YM3438",
    .is_variant = true,
    .size = sizeof(opn_track),
    .reset_rows = {fm_rows, dac_rows},
    .access = access_port,
    .reset = reset,
};

const vgm_part vgm_opnb_part = {
    .kind = VGM_YM2610,
    .chip_name = "YM2610",
    .size = sizeof(opn_track),
    .reset_rows = {fm_rows, ssg_and_adpcm_rows},
    .access = access_port,
    .reset = reset,
};
