/* One chip of a log, played on one device. */
#ifndef DRIVERS_VGM_CHIP_H
#define DRIVERS_VGM_CHIP_H

#include "drivers/setup.h"
#include "drivers/vgm/command.h"

/* The bus's tick rate, which is the OPL4's own clock. */
#define VGM_TICK_RATE 33868800U

typedef struct vgm_family vgm_family;

typedef enum vgm_sides { VGM_BOTH_SIDES, VGM_LEFT_ONLY, VGM_RIGHT_ONLY } vgm_sides;

/* A family's own struct begins with this. */
typedef struct vgm_chip {
    const vgm_family *family;
    vgm_kind kind;
    bool is_variant;
    vgm_sides sides;
    double volumes[VGM_PARTS];
    size_t position; /* among the chips of its family, which decides its ports */
    uint32_t crystal;
    msxbus *bus;

    setup_patch *patches;
    size_t patch_count;
    bool has_sram_blocks;
    uint32_t rom_in_sram; /* how much SRAM stands in for the top of a ROM of more than 2 MiB */
} vgm_chip;

struct vgm_family {
    size_t size;
    uint32_t master_clock;
    bool has_roms_of_zeros;
    /* The crystal at which the device runs as a chip of this kind does at `clock`. */
    uint64_t (*crystal)(vgm_kind kind, uint32_t clock);
    bool (*set_options)(const vgm_chip *chip, setup_device *device, msx_error *error);

    /* A log has no ports or clock of its own, so a chip takes those that its device has got. */
    void (*start)(vgm_chip *chip, const msx_port *ports, uint64_t device_tick_rate);
    void (*write)(vgm_chip *chip, uint8_t bank, uint8_t reg, uint8_t value);
    /* When key-ons that it holds back are to be released, or MSX_NEVER. */
    msx_ticks (*due)(const vgm_chip *chip);
    void (*release)(vgm_chip *chip);
    /* NULL without SRAM. What does not fit is dropped, unless a host is `checking`. */
    void (*load_sram)(vgm_chip *chip, const vgm_command *block, bool checking);
};

extern const vgm_family vgm_opl_family, vgm_opn_family;

/* `number` is 0, or 1 for the second of its kind. `earlier` is the chip before it on the bus, or
 * NULL. */
vgm_chip *vgm_chip_create(vgm_kind kind, const vgm_declared *declared, unsigned number,
                          const vgm_chip *earlier, msx_error *error);
void vgm_chip_destroy(vgm_chip *chip);

/* The volume of its louder part. */
double vgm_chip_loudest(const vgm_chip *chip);

/* Sees each of its commands before any is played. */
bool vgm_chip_expect(vgm_chip *chip, const vgm_command *command, msx_error *error);

/* Asks for its device, with the ROM blocks that it has seen. */
bool vgm_chip_add_device(const vgm_chip *chip, bus_setup *setup, msx_error *error);

/* It takes the first device of its kind that is not in `taken`, which has a bit for each on the
 * bus. If the user left it none, `bus` stays NULL and it must not be played. */
void vgm_chip_start(vgm_chip *chip, msxbus *bus, unsigned *taken);

#endif
