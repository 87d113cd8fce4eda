/* The MoonSound's part. A log's OPL4 is always unlocked and has 2 MiB of SRAM, so the log gets
 * nothing for an ignored access, none of the timers, and uploads as data blocks. */
#include <stdlib.h>
#include <string.h>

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
    MEMORY_ACCESS = 1,
    MEMORY_TYPE = 2,
    SRAM_START = 0x200000,
    TYPE_1_SRAM_START = 0x380000,
    ADDRESS_SPACE = 0x400000,
    SMALL_CHIP = 0x20000,
    LARGE_CHIP = 0x80000,
    UPLOAD_SIZE = 0x10000,
};

enum { SLOT_ROW = 0x16, CHANNEL_ROW = 9, FASTEST_RELEASE = 0x0F };
enum { OPL2_CHANNEL_BITS = 0x0F, OPL3_WAVEFORM_BIT = 0x04 };
enum { LEVEL_DIRECT = 1, DAMP_AND_MUTE = 0x48, FM_MIX_AT_RESET = 0x1B };

typedef struct vgm_opl4 {
    vgm_track track;
    uint32_t sram_size;

    uint8_t mode, memory_mode, address_bytes[2];
    unsigned fm_selected, wave_selected;
    uint32_t address;

    uint32_t padding; /* bytes of FFh that the log has after the SRAM */

    /* SRAM bytes that are not in the log yet. */
    uint32_t upload_address, upload_size;
    uint8_t upload[UPLOAD_SIZE];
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

/* No voice is heard during an upload, so its block may come a little early. */
static void flush_upload(vgm_opl4 *self)
{
    if (self->upload_size)
        vgm_file_block(self->track.file, self->track.target,
                       (vgm_block){VGM_SRAM_TYPE, self->sram_size + self->padding,
                                   self->upload_address, self->upload_size, self->upload});
    self->upload_size = 0;
}

static void log_write(vgm_opl4 *self, uint64_t sample, unsigned number, uint8_t value)
{
    flush_upload(self);
    vgm_track_write(&self->track, sample, number, value);
}

static void begin(vgm_track *track, const cartridge *inserted)
{
    vgm_opl4 *self = (vgm_opl4 *)track;
    self->sram_size = (uint32_t)strtoul(cartridge_option(inserted, "sram", ""), NULL, 10) * 1024;
    log_write(self, 0, FM_MODE, NEW | NEW2);
}

static void end(vgm_track *track)
{
    flush_upload((vgm_opl4 *)track);
}

static void reset(vgm_track *track)
{
    vgm_opl4 *self = (vgm_opl4 *)track;
    flush_upload(self);
    self->mode = self->memory_mode = self->address_bytes[0] = self->address_bytes[1] = 0;
    self->fm_selected = self->wave_selected = self->address = 0;
}

/* A tone that runs off the end of the SRAM reads FFh there, for at most a small chip's size. */
static void pad(vgm_opl4 *self)
{
    flush_upload(self);
    self->padding = SMALL_CHIP;
    memset(self->upload, 0xFF, sizeof self->upload);
    for (uint32_t done = 0; done < self->padding; done += sizeof self->upload) {
        self->upload_address = self->sram_size + done;
        self->upload_size = sizeof self->upload;
        flush_upload(self);
    }
}

static void upload(vgm_opl4 *self, uint8_t value)
{
    uint32_t offset =
        self->address - (self->memory_mode & MEMORY_TYPE ? TYPE_1_SRAM_START : SRAM_START);
    if (self->sram_size == LARGE_CHIP + SMALL_CHIP &&
        within(offset, LARGE_CHIP, 2 * LARGE_CHIP - 1))
        offset = LARGE_CHIP + offset % SMALL_CHIP;
    if (offset >= self->sram_size)
        return;
    if (offset != self->upload_address + self->upload_size ||
        self->upload_size == sizeof self->upload) {
        flush_upload(self);
        self->upload_address = offset;
    }
    self->upload[self->upload_size++] = value;
    bool gap_follows =
        self->sram_size != LARGE_CHIP + SMALL_CHIP && SRAM_START + self->sram_size < ADDRESS_SPACE;
    if (offset + 1 == self->sram_size && gap_follows && !self->padding)
        pad(self);
}

static void access_wave(vgm_opl4 *self, uint64_t sample, bool written, uint8_t value)
{
    unsigned number = self->wave_selected;
    if (number == WAVE_MEMORY_DATA && self->memory_mode & MEMORY_ACCESS) {
        if (written)
            upload(self, value);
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
        if (number == WAVE_MEMORY_MODE)
            self->memory_mode = value;
        log_write(self, sample, WAVE + number, value);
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
        log_write(self, sample, number, value);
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
};
