/* The sample memory of a log's OPL4, and what its voices have read of it.
 *
 * VGMPlay for MSX loads only the data blocks before the first wait. An upload can move there, and
 * sound the same, as long as no voice has read the bytes that it replaces. */
#ifndef HOSTS_COMMON_VGM_VGM_SAMPLES_H
#define HOSTS_COMMON_VGM_VGM_SAMPLES_H

#include "hosts/common/vgm/vgm_file.h"
#include "opl4/wave_registers.h"

enum { VGM_WAVE_ROM_SIZE = 0x200000, VGM_WAVE_RAM_SIZE = 0x200000 };

typedef struct vgm_voice {
    bool was_keyed; /* then it may sound ever after */
    uint32_t start, sample_bits, loop, length;
    uint32_t marked; /* how many of its samples count as read */
} vgm_voice;

/* Starts as zeros. */
typedef struct vgm_samples {
    uint32_t ram_size, padding; /* the cartridge's, and the bytes of FFh after it */
    bool has_uploads, uses_rom, loads_rom_tone;
    wave_registers registers;
    vgm_voice voices[WAVE_VOICES];

    uint8_t rom[VGM_WAVE_ROM_SIZE];
    uint8_t at_start[VGM_WAVE_RAM_SIZE], now[VGM_WAVE_RAM_SIZE];
    bool is_read[VGM_WAVE_RAM_SIZE], in_block[VGM_WAVE_RAM_SIZE];
} vgm_samples;

void vgm_samples_begin(vgm_samples *samples, const cartridge *inserted);

/* Takes each write to a wave register that goes into the log. */
void vgm_samples_follow(vgm_samples *samples, unsigned number, uint8_t value);

/* Takes a write to the cartridge's memory. True if it is too late for a block; then `address`
 * becomes the place that the log must write to now. */
bool vgm_samples_upload(vgm_samples *samples, uint32_t *address, uint8_t value);

/* The RAM as it must be at the start. */
void vgm_samples_put_blocks(const vgm_samples *samples, vgm_file *file, vgm_target target);

#endif
