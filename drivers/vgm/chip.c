#include "drivers/vgm/chip.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/error.h"

enum { CRYSTAL_RANGE = 8, MAX_PATCHES = 1 << 16 };

vgm_chip *vgm_chip_create(vgm_kind kind, uint32_t clock, bool is_variant, const vgm_chip *earlier,
                          msx_error *error)
{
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
    if (chip)
        *chip = (vgm_chip){family, kind, is_variant, position, .crystal = (uint32_t)crystal};
    return chip;
}

void vgm_chip_destroy(vgm_chip *chip)
{
    if (chip)
        free(chip->patches);
    free(chip);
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
    chip->patches[chip->patch_count++] =
        (setup_patch){command->rom, command->address, command->bytes, command->count,
                      chip->family->has_roms_of_zeros ? command->memory_size : 0};
    return true;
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
    return chip->family->set_options(chip, device, error) &&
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
