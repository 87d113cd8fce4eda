#include "hosts/common/vgm/vgm_samples.h"

#include <stdlib.h>
#include <string.h>

enum {
    ADDRESS_SPACE = 0x400000,
    TYPE_1_RAM_START = 0x380000,
    SMALL_CHIP = 0x20000,
    LARGE_CHIP = 0x80000,
    ERASED = 0xFF,
};
enum { HEADER_SIZE = 12, FIRST_MOVABLE_TONE = 384, HEADER_AREA_SIZE = 0x80000 };
enum { LONGEST_SAMPLE = 0x10000, DEEPEST_VIBRATO = 60 };

void vgm_samples_begin(vgm_samples *self, const cartridge *inserted)
{
    self->ram_size = (uint32_t)strtoul(cartridge_option(inserted, "sram", ""), NULL, 10) * 1024;
    const cartridge_rom *rom = cartridge_find_rom(inserted, vgm_info(VGM_YMF278B)->roms[0].key);
    memset(self->rom, ERASED, sizeof self->rom);
    size_t size = !rom ? 0 : rom->patched ? rom->patched_size : rom->found.size;
    if (size)
        memcpy(self->rom, rom->patched ? rom->patched : rom->found.bytes,
               size < sizeof self->rom ? size : sizeof self->rom);
}

static uint32_t ram_start(const vgm_samples *self)
{
    return wave_memory_type(&self->registers) ? TYPE_1_RAM_START : VGM_WAVE_ROM_SIZE;
}

/* --- What the voices read */

/* A real cartridge does not start with zeros, so bytes that are `needed` go into a block, also if
 * no upload wrote them. */
static void mark_read(vgm_samples *self, uint32_t address, uint32_t size, bool needed)
{
    uint32_t first = ram_start(self), end = address + size;
    if (needed && (address < first || end > ADDRESS_SPACE))
        self->uses_rom = true;
    if (end <= first)
        return;
    uint32_t from = address > first ? address - first : 0;
    uint32_t to = smaller(end, ADDRESS_SPACE) - first;
    memset(self->is_read + from, true, to - from);
    if (needed && from < self->ram_size)
        memset(self->in_block + from, true, smaller(to, self->ram_size) - from);
}

static uint8_t byte_at(const vgm_samples *self, uint32_t address)
{
    if (address >= ram_start(self))
        return self->now[address - ram_start(self)];
    return address < sizeof self->rom ? self->rom[address] : ERASED;
}

static void load_header(vgm_samples *self, unsigned index)
{
    static const uint8_t bits_of_format[] = {8, 12, 16, 0};
    unsigned tone = wave_tone(&self->registers, index), area = wave_header_area(&self->registers);
    uint32_t address = tone < FIRST_MOVABLE_TONE || area == 0
                           ? tone * HEADER_SIZE
                           : area * HEADER_AREA_SIZE + (tone - FIRST_MOVABLE_TONE) * HEADER_SIZE;
    self->loads_rom_tone |= tone < FIRST_MOVABLE_TONE;
    mark_read(self, address, HEADER_SIZE, true);
    uint32_t bytes[HEADER_SIZE];
    for (unsigned i = 0; i < HEADER_SIZE; i++)
        bytes[i] = byte_at(self, address + i);
    vgm_voice *voice = &self->voices[index];
    *voice = (vgm_voice){.was_keyed = voice->was_keyed,
                         .start = (bytes[0] << 16 | bytes[1] << 8 | bytes[2]) % ADDRESS_SPACE,
                         .sample_bits = bits_of_format[bytes[0] >> 6],
                         .loop = bytes[3] << 8 | bytes[4],
                         .length = LONGEST_SAMPLE - (bytes[5] << 8 | bytes[6])};
}

/* A step that is longer than the loop leaves it, and may get anywhere. */
static bool may_leave_loop(const vgm_samples *self, unsigned index)
{
    uint32_t pitch = 1024 + wave_f_number(&self->registers, index) + DEEPEST_VIBRATO;
    uint32_t step = pitch << (wave_octave(&self->registers, index) + 8) >> 3;
    return self->voices[index].loop + ((step + 0xFFFF) >> 16) > self->voices[index].length;
}

static void mark_samples(vgm_samples *self, vgm_voice *voice, uint32_t count, bool needed)
{
    if (count <= voice->marked || !voice->sample_bits)
        return;
    voice->marked = count;
    mark_read(self, voice->start, (count * voice->sample_bits + 7) / 8, needed);
}

static void follow_voice(vgm_samples *self, unsigned index)
{
    vgm_voice *voice = &self->voices[index];
    voice->was_keyed |= wave_key(&self->registers, index);
    if (!voice->was_keyed)
        return;
    mark_samples(self, voice, voice->length, true);
    if (may_leave_loop(self, index))
        mark_samples(self, voice, LONGEST_SAMPLE, false);
}

void vgm_samples_follow(vgm_samples *self, unsigned number, uint8_t value)
{
    uint32_t earlier_start = ram_start(self);
    self->registers.value[number] = value;
    if (wave_is_voice_register(number)) {
        unsigned index = wave_register_voice(number);
        if (number - index == WAVE_TONE)
            load_header(self, index);
        follow_voice(self, index);
    }
    for (unsigned index = 0; index < WAVE_VOICES && ram_start(self) != earlier_start; index++) {
        self->voices[index].marked = 0;
        follow_voice(self, index);
    }
}

/* --- What is uploaded */

/* A tone that runs off the end of the RAM reads FFh there, for at most a small chip's size. */
static void pad(vgm_samples *self)
{
    self->padding = SMALL_CHIP;
    memset(self->at_start + self->ram_size, ERASED, self->padding);
    memset(self->in_block + self->ram_size, true, self->padding);
}

bool vgm_samples_upload(vgm_samples *self, uint32_t *address, uint8_t value)
{
    uint32_t offset = *address - ram_start(self);
    bool has_mirror = self->ram_size == LARGE_CHIP + SMALL_CHIP;
    if (has_mirror && offset / LARGE_CHIP == 1)
        offset = LARGE_CHIP + offset % SMALL_CHIP;
    if (offset >= self->ram_size)
        return false;
    if (offset + 1 == self->ram_size && !has_mirror && self->ram_size < VGM_WAVE_RAM_SIZE &&
        !self->padding)
        pad(self);

    bool is_late = self->is_read[offset] && self->now[offset] != value;
    if (!self->is_read[offset])
        self->at_start[offset] = value;
    self->has_uploads = true;
    self->now[offset] = value;
    self->in_block[offset] = true;
    *address = ram_start(self) + offset;
    return is_late;
}

/* libvgm clears its RAM when a block states a new size, so all state the same. */
void vgm_samples_put_blocks(const vgm_samples *self, vgm_file *file, vgm_target target)
{
    uint32_t size = self->has_uploads ? self->ram_size + self->padding : 0;
    for (uint32_t from = 0, to; from < size; from = to + 1) {
        for (to = from; to < size && self->in_block[to];)
            to++;
        if (to > from)
            vgm_file_block(
                file, target,
                (vgm_block){VGM_SRAM_TYPE, size, from, to - from, self->at_start + from});
    }
}
