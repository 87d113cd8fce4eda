#include "hosts/common/vgm_opl4.h"

#include <string.h>

enum { WAVE_SELECT, WAVE_DATA, FM_SELECT_0, FM_DATA_0, FM_SELECT_1, FM_DATA_1 };

enum {
    BANK_1 = 0x100,
    WAVE = 0x200,
    MODE = 0x105,
    NEW = 1,
    NEW2 = 2,
    MEMORY_MODE = 2,
    ADDRESS_HIGH = 3,
    ADDRESS_LOW = 5,
    MEMORY_DATA = 6,
    MEMORY_ACCESS = 1,
    MEMORY_TYPE = 2,
    SRAM_START = 0x200000,
    TYPE_1_SRAM_START = 0x380000,
    ADDRESS_SPACE = 0x400000,
    SMALL_CHIP = 0x20000,
    LARGE_CHIP = 0x80000,
    DAMPING_SAMPLES = 512,
};

static bool within(unsigned number, unsigned first, unsigned last)
{
    return number >= first && number <= last;
}

/* No voice is heard during an upload, so its block may come a little early. */
static void flush_upload(vgm_opl4 *self)
{
    if (self->upload_size)
        vgm_file_block(self->file, self->chip,
                       (vgm_block){VGM_OPL4_SRAM, self->sram_size + self->padding,
                                   self->upload_address, self->upload_size, self->upload});
    self->upload_size = 0;
}

static void log_write(vgm_opl4 *self, uint64_t sample, unsigned number, uint8_t value)
{
    flush_upload(self);
    vgm_file_wait_until(self->file, sample);
    vgm_file_write(self->file, self->chip, number, value);
    self->damping[number] = false;
}

void vgm_opl4_begin(vgm_opl4 *self)
{
    log_write(self, 0, MODE, NEW | NEW2);
}

void vgm_opl4_catch_up(vgm_opl4 *self, uint64_t sample)
{
    if (!self->damping_until || sample < self->damping_until)
        return;
    for (unsigned number = 0; number < VGM_OPL4_REGISTERS; number++)
        if (self->damping[number])
            log_write(self, self->damping_until, number, 0);
    self->damping_until = 0;
}

void vgm_opl4_end(vgm_opl4 *self)
{
    flush_upload(self);
}

/* VGM has no reset, so the notes are ended as quickly as the registers allow. */
void vgm_opl4_reset(vgm_opl4 *self, uint64_t sample)
{
    for (unsigned number = 0; number < VGM_OPL4_REGISTERS; number++) {
        unsigned low = number % BANK_1;
        bool fm = number < WAVE, damps = fm ? within(low, 0x80, 0x95) : within(low, 0x68, 0x7F);
        if (fm ? low < 0x20 && number != 0x008 && number != 0x104
               : low < 0x20 && low != MEMORY_MODE)
            continue;
        if (!fm && within(low, 0x50, 0x67))
            log_write(self, sample, number, 1); /* level direct */
        uint8_t value = damps ? (fm ? 0x0F : 0x48) : fm && within(low, 0xC0, 0xC8) ? 0x30 : 0;
        log_write(self, sample, number, number == WAVE + 0xF8 ? 0x1B : value);
        self->damping[number] = damps;
    }
    self->damping_until = sample + DAMPING_SAMPLES;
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
    if (number == MEMORY_DATA && self->memory_mode & MEMORY_ACCESS) {
        if (written)
            upload(self, value);
        self->address = (self->address + 1) % ADDRESS_SPACE;
    } else if (!written || number == MEMORY_DATA) {
        return;
    } else if (number == ADDRESS_LOW) {
        self->address =
            (uint32_t)(self->address_bytes[0] << 16 | self->address_bytes[1] << 8 | value) %
            ADDRESS_SPACE;
    } else if (within(number, ADDRESS_HIGH, ADDRESS_LOW)) {
        self->address_bytes[number - ADDRESS_HIGH] = value;
    } else {
        if (number == MEMORY_MODE)
            self->memory_mode = value;
        log_write(self, sample, WAVE + number, value);
    }
}

static void write_fm(vgm_opl4 *self, uint64_t sample, uint8_t value)
{
    unsigned number = self->fm_selected;
    if (!(self->mode & NEW) && within(number, 0xC0, 0xC8))
        value = (value & 0x0F) | 0x30;
    if (!(self->mode & NEW) && within(number, 0xE0, 0xF5))
        value &= 0xFB;
    if (number == MODE)
        self->mode = value;
    else if (!within(number, 2, 4))
        log_write(self, sample, number, value);
}

void vgm_opl4_access(vgm_opl4 *self, uint64_t sample, bool written, size_t index, uint8_t value)
{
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
        self->fm_selected = index == FM_SELECT_1 && (self->mode & NEW || BANK_1 + value == MODE)
                                ? BANK_1 + value
                                : value;
}
