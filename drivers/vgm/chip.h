/* One chip of a log, played on one MoonSound. */
#ifndef DRIVERS_VGM_CHIP_H
#define DRIVERS_VGM_CHIP_H

#include "drivers/setup.h"
#include "drivers/vgm/command.h"
#include "drivers/vgm/fm_port.h"

enum { VGM_WAVEFORM_REGISTERS = 0x16, VGM_MEMORY_REGISTERS = 6 };

typedef struct vgm_chip {
    vgm_kind kind;
    setup_patch *patches;
    size_t patch_count;
    bool has_sram_blocks;
    uint32_t sram_size;

    /* What the log has written to a YM3812. */
    bool waveforms_enabled;
    uint8_t waveforms[VGM_WAVEFORM_REGISTERS];

    /* What the log has written to the wave part, to be put back after a block. */
    uint8_t wave_base, wave_selected, memory_registers[VGM_MEMORY_REGISTERS];
    uint32_t address_counter;

    vgm_fm_port fm;
} vgm_chip;

/* `position` is its place among the bus's devices, which decides its ports. */
vgm_chip *vgm_chip_create(vgm_kind kind, uint32_t clock, size_t position, msx_error *error);
void vgm_chip_destroy(vgm_chip *chip);

/* Sees each of its commands before any is played. */
bool vgm_chip_expect(vgm_chip *chip, const vgm_command *command, msx_error *error);

/* Asks for its cartridge, with the ROM blocks that it has seen. */
bool vgm_chip_add_device(const vgm_chip *chip, bus_setup *setup, msx_error *error);

void vgm_chip_start(vgm_chip *chip, msxbus *bus);
void vgm_chip_write(vgm_chip *chip, const vgm_command *write);
/* What does not fit the SRAM is dropped, unless a host is `checking` and should hear of it. */
void vgm_chip_load_sram(vgm_chip *chip, const vgm_command *block, bool checking);

#endif
