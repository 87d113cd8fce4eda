/* The MoonSound's part. A log's OPL4 is always unlocked and has 2 MiB of SRAM, so the log gets
 * nothing for an ignored access, none of the timers, and most uploads as data blocks. */
#include "hosts/common/vgm/vgm_samples.h"
#include "hosts/common/vgm/vgm_track.h"
#include "opl4/fm_registers.h"
#include "opl4/wave_registers.h"

enum { WAVE_SELECT, WAVE_DATA, FM_SELECT_0, FM_DATA_0, FM_SELECT_1, FM_DATA_1 };

enum {
    WAVE = 0x200,
    FIRST_TIMER = 2,
    TIMER_CONTROL = 4,
    NEW = 1,
    NEW2 = 2,
    ADDRESS_SPACE = 0x400000,
};

enum { SLOT_ROW = 0x16, CHANNEL_ROW = 9, FASTEST_RELEASE = 0x0F };
enum { OPL2_CHANNEL_BITS = 0x0F, OPL3_WAVEFORM_BIT = 0x04 };
enum { LEVEL_DIRECT = 1, DAMP_AND_MUTE = 0x48, FM_MIX_AT_RESET = 0x1B };

typedef struct vgm_opl4 {
    vgm_track track;

    uint8_t mode, address_bytes[2];
    unsigned fm_selected, wave_selected;
    uint32_t address;

    uint32_t logged_address; /* the log's address counter, or 0 if it has not been set */
    vgm_samples samples;
} vgm_opl4;

/* With NEW = 0, as after a reset, every channel goes to both sides. */
static const vgm_reset_row fm_rows[] = {
    {FM_NOTE_SELECT, 1, 0, 0},
    {FM_PAIRS, 1, 0, 0},
    {FM_SLOT_FLAGS, SLOT_ROW, 0, VGM_BOTH_BANKS},
    {FM_SLOT_LEVEL, SLOT_ROW, 0, VGM_BOTH_BANKS},
    {FM_SLOT_ATTACK_DECAY, SLOT_ROW, 0, VGM_BOTH_BANKS},
    {FM_SLOT_SUSTAIN_RELEASE, SLOT_ROW, FASTEST_RELEASE, VGM_BOTH_BANKS | VGM_DAMPS},
    {FM_CHANNEL_PITCH, CHANNEL_ROW, 0, VGM_BOTH_BANKS},
    {FM_CHANNEL_KEY, CHANNEL_ROW, 0, VGM_BOTH_BANKS},
    {FM_RHYTHM, 1, 0, 0},
    {FM_CHANNEL_ROUTING, CHANNEL_ROW, FM_ROUTING_LEFT_RIGHT, VGM_BOTH_BANKS},
    {FM_SLOT_WAVEFORM, SLOT_ROW, 0, VGM_BOTH_BANKS},
    {0},
};

/* The tone numbers stay, since writing one starts a sample. */
static const vgm_reset_row wave_rows[] = {
    {WAVE + WAVE_MEMORY_MODE, 1, 0, 0},
    {WAVE + WAVE_PITCH_LOW, WAVE_LEVEL - WAVE_PITCH_LOW, 0, 0},
    {WAVE + WAVE_LEVEL, WAVE_VOICES, LEVEL_DIRECT, 0},
    {WAVE + WAVE_LEVEL, WAVE_VOICES, 0, 0},
    {WAVE + WAVE_KEY, WAVE_VOICES, DAMP_AND_MUTE, VGM_DAMPS},
    {WAVE + WAVE_LFO, WAVE_FM_MIX - WAVE_LFO, 0, 0},
    {WAVE + WAVE_FM_MIX, 1, FM_MIX_AT_RESET, 0},
    {WAVE + WAVE_WAVE_MIX, 1, 0, 0},
    {0},
};

static bool within(unsigned number, unsigned first, unsigned last)
{
    return number >= first && number <= last;
}

static void begin(vgm_track *track, const cartridge *inserted)
{
    vgm_samples_begin(&((vgm_opl4 *)track)->samples, inserted);
    vgm_track_write(track, 0, FM_MODE, NEW | NEW2);
}

/* libvgm fetches the ROM only for a log that loads one of its tones, and a header in RAM may point
 * into the ROM too. After the last wait, nobody hears the tone. */
static void end(vgm_track *track)
{
    const vgm_samples *samples = &((vgm_opl4 *)track)->samples;
    if (samples->uses_rom && !samples->loads_rom_tone && !track->has_rom_blocks) {
        vgm_track_write(track, track->file->samples, WAVE + WAVE_KEY, DAMP_AND_MUTE);
        vgm_track_write(track, track->file->samples, WAVE + WAVE_PITCH_LOW, 0);
        vgm_track_write(track, track->file->samples, WAVE + WAVE_TONE, 0);
    }
}

/* libvgm puts the RAM after the ROM, so without a ROM it needs to be told that size. */
static void put_blocks(vgm_track *track)
{
    const vgm_samples *samples = &((vgm_opl4 *)track)->samples;
    if (!samples->uses_rom && !track->has_rom_blocks)
        vgm_file_block(track->file, track->target,
                       (vgm_block){vgm_info(VGM_YMF278B)->roms[0].block_type,
                                   .memory_size = VGM_WAVE_ROM_SIZE});
    vgm_samples_put_blocks(samples, track->file, track->target);
}

static void reset(vgm_track *track)
{
    vgm_opl4 *self = (vgm_opl4 *)track;
    self->mode = self->address_bytes[0] = self->address_bytes[1] = 0;
    self->fm_selected = self->wave_selected = self->address = 0;
    for (const vgm_reset_row *row = wave_rows; row->count; row++)
        for (unsigned i = 0; i < row->count; i++)
            vgm_samples_follow(&self->samples, row->first - WAVE + i, row->value);
}

/* What is too late for a block goes through the registers, which every player obeys in time. */
static void upload(vgm_opl4 *self, uint64_t sample, uint8_t value)
{
    uint32_t address = self->address;
    if (!vgm_samples_upload(&self->samples, &address, value))
        return;
    for (unsigned i = 0; i < 3 && address != self->logged_address; i++)
        vgm_track_write(&self->track, sample, WAVE + WAVE_ADDRESS_HIGH + i,
                        (uint8_t)(address >> (16 - 8 * i)));
    vgm_track_write(&self->track, sample, WAVE + WAVE_MEMORY_DATA, value);
    self->logged_address = address + 1;
}

static void access_wave(vgm_opl4 *self, uint64_t sample, bool written, uint8_t value)
{
    unsigned number = self->wave_selected;
    if (number == WAVE_MEMORY_DATA && wave_memory_access(&self->samples.registers)) {
        if (written)
            upload(self, sample, value);
        self->address = (self->address + 1) % ADDRESS_SPACE;
    } else if (!written || number == WAVE_MEMORY_DATA) {
        return;
    } else if (number == WAVE_ADDRESS_LOW) {
        self->address =
            (uint32_t)(self->address_bytes[0] << 16 | self->address_bytes[1] << 8 | value) %
            ADDRESS_SPACE;
    } else if (within(number, WAVE_ADDRESS_HIGH, WAVE_ADDRESS_LOW)) {
        self->address_bytes[number - WAVE_ADDRESS_HIGH] = value;
    } else {
        vgm_samples_follow(&self->samples, number, value);
        vgm_track_write(&self->track, sample, WAVE + number, value);
    }
}

static void write_fm(vgm_opl4 *self, uint64_t sample, uint8_t value)
{
    unsigned number = self->fm_selected;
    if (!(self->mode & NEW) && number - FM_CHANNEL_ROUTING < CHANNEL_ROW)
        value = (value & OPL2_CHANNEL_BITS) | FM_ROUTING_LEFT_RIGHT;
    if (!(self->mode & NEW) && number - FM_SLOT_WAVEFORM < SLOT_ROW)
        value &= (uint8_t)~OPL3_WAVEFORM_BIT;
    if (number == FM_MODE)
        self->mode = value;
    else if (!within(number, FIRST_TIMER, TIMER_CONTROL))
        vgm_track_write(&self->track, sample, number, value);
}

static void access_port(vgm_track *track, uint64_t sample, bool written, size_t index,
                        uint8_t value)
{
    vgm_opl4 *self = (vgm_opl4 *)track;
    if (written && index <= WAVE_DATA && !(self->mode & NEW2))
        return;
    if (index == WAVE_DATA)
        access_wave(self, sample, written, value);
    else if (!written)
        return;
    else if (index == WAVE_SELECT)
        self->wave_selected = value;
    else if (index == FM_DATA_0 || index == FM_DATA_1)
        write_fm(self, sample, value);
    else
        self->fm_selected =
            index == FM_SELECT_1 && (self->mode & NEW || FM_BANK_SIZE + value == FM_MODE)
                ? FM_BANK_SIZE + value
                : value;
}

const vgm_part vgm_opl4_part = {
    .kind = VGM_YMF278B,
    .chip_name = "OPL4",
    .size = sizeof(vgm_opl4),
    .reset_rows = {fm_rows, wave_rows},
    .access = access_port,
    .reset = reset,
    .begin = begin,
    .end = end,
    .put_blocks = put_blocks,
};
