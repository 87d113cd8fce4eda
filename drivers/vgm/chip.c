#include "drivers/vgm/chip.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/error.h"

enum { CRYSTAL_RANGE = 8, MAX_PATCHES = 1 << 16 };

vgm_chip *vgm_chip_create(vgm_kind kind, const vgm_declared *declared, unsigned number,
                          const vgm_chip *earlier, msx_error *error)
{
    uint32_t clock = declared->clocks[number];
    const vgm_family *family = kind < VGM_YM2612 ? &vgm_opl_family : &vgm_opn_family;
    uint64_t crystal = family->crystal(kind, clock), master = family->master_clock;
    if (crystal < master / CRYSTAL_RANGE || crystal > master * CRYSTAL_RANGE) {
        error_set(error,
                  "the header gives a clock of %" PRIu32 " Hz, far from any that its "
                  "chip runs at; correct it",
                  clock);
        return NULL;
    }
    size_t position = earlier && earlier->family == family ? earlier->position + 1 : 0;
    vgm_chip *chip = allocate_zeroed(family->size, error);
    if (!chip)
        return NULL;
    *chip = (vgm_chip){family, kind, declared->is_variant, .position = position,
                       .crystal = (uint32_t)crystal};
    if (kind == VGM_YM3812 && declared->is_variant && declared->count == VGM_CHIPS_PER_KIND)
        chip->sides = number ? VGM_RIGHT_ONLY : VGM_LEFT_ONLY;
    bool has_paired_part = kind == VGM_YMF278B || kind == VGM_YM2610;
    for (size_t part = 0; part < VGM_PARTS; part++)
        chip->volumes[part] = declared->volumes[number][has_paired_part ? part : VGM_MAIN_PART];
    return chip;
}

void vgm_chip_destroy(vgm_chip *chip)
{
    if (chip)
        free(chip->patches);
    free(chip);
}

/* A size that is stated counts only if there is data up there. */
static void expect_high_rom(vgm_chip *chip, const vgm_command *block)
{
    uint32_t own = vgm_info(VGM_YMF278B)->roms[0].size;
    if (chip->kind != VGM_YMF278B || block->address + block->count <= own)
        return;
    uint32_t high =
        block->memory_size - own < VGM_SRAM_SIZE ? block->memory_size - own : VGM_SRAM_SIZE;
    chip->rom_in_sram = high > chip->rom_in_sram ? high : chip->rom_in_sram;
}

bool vgm_chip_expect(vgm_chip *chip, const vgm_command *command, msx_error *error)
{
    chip->has_sram_blocks |= command->action == VGM_SRAM_BLOCK;
    if (command->action != VGM_ROM_BLOCK)
        return true;
    if (chip->patch_count == MAX_PATCHES)
        return error_set(error, "the log has more than %d ROM blocks; join them", MAX_PATCHES);
    if (!chip->patches)
        chip->patches = allocate_zeroed(MAX_PATCHES * sizeof *chip->patches, error);
    if (!chip->patches)
        return false;
    expect_high_rom(chip, command);
    chip->patches[chip->patch_count++] =
        (setup_patch){command->rom, command->address, command->bytes, command->count,
                      chip->family->has_roms_of_zeros ? command->memory_size : 0};
    return true;
}

double vgm_chip_loudest(const vgm_chip *chip)
{
    double own = chip->volumes[VGM_MAIN_PART], paired = chip->volumes[VGM_PAIRED_PART];
    return own > paired ? own : paired;
}

/* To the nearest. */
static uint16_t in_256ths(double share)
{
    return (uint16_t)(((unsigned)(2 * VGM_UNIT_VOLUME * share) + 1) / 2);
}

/* The host gives the device the volume of its louder part, and the device turns the other down. */
static bool set_volumes(const vgm_chip *chip, setup_device *device, msx_error *error)
{
    double own = chip->volumes[VGM_MAIN_PART], paired = chip->volumes[VGM_PAIRED_PART];
    double louder = vgm_chip_loudest(chip);
    device->has_gains = louder != 1;
    device->gains[0] = device->gains[1] = louder;
    if (own == paired)
        return true;
    char balance[sizeof "65535,65535"];
    snprintf(balance, sizeof balance, "%u,%u", in_256ths(own / louder), in_256ths(paired / louder));
    return setup_set_option(device, VGM_BALANCE_OPTION, balance, 0, error);
}

bool vgm_chip_add_device(const vgm_chip *chip, bus_setup *setup, msx_error *error)
{
    if (!setup_add_device(setup, vgm_info(chip->kind)->device, 0, error))
        return false;
    setup_device *device = &setup->devices[setup->device_count - 1];
    device->patches = chip->patches;
    device->patch_count = chip->patch_count;

    char crystal[sizeof "4294967295"];
    snprintf(crystal, sizeof crystal, "%" PRIu32, chip->crystal);
    return chip->family->set_options(chip, device, error) && set_volumes(chip, device, error) &&
           (chip->crystal == chip->family->master_clock ||
            setup_set_option(device, SETUP_CRYSTAL_OPTION, crystal, 0, error));
}

void vgm_chip_start(vgm_chip *chip, msxbus *bus, unsigned *taken)
{
    for (size_t i = 0, port_count; !chip->bus && i < msxbus_device_count(bus); i++) {
        const msxbus_device *device = msxbus_device_at(bus, i);
        const msx_plugin *plugin = msxbus_device_plugin(device);
        if (*taken >> i & 1 || strcmp(plugin->name, vgm_info(chip->kind)->device) != 0)
            continue;
        *taken |= 1U << i;
        chip->bus = bus;
        chip->family->start(chip, plugin->ports(msxbus_device_instance(device), &port_count),
                            msxbus_device_tick_rate(device));
    }
}
