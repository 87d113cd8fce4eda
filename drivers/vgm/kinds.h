/* The chips that we play and write, and how a log addresses each. */
#ifndef DRIVERS_VGM_KINDS_H
#define DRIVERS_VGM_KINDS_H

#include <stdint.h>

/* In the order in which they go on the bus. */
typedef enum vgm_kind {
    VGM_YMF278B,
    VGM_YMF262,
    VGM_YM3812,
    VGM_YM3526,
    VGM_Y8950,
    VGM_YM2612,
    VGM_YM2610,
    VGM_KINDS
} vgm_kind;

enum { VGM_SAMPLE_RATE = 44100, VGM_CHIPS_PER_KIND = 2, VGM_ROMS_PER_KIND = 2 };

/* In a clock field. The variants are the YM3438, the YM2610B, and two YM3812s in stereo. */
enum { VGM_TWO_CHIPS_BIT = 30, VGM_VARIANT_BIT = 31 };

/* What a device's option must say for it to be a YM2610B. */
#define VGM_VARIANT_OPTION "variant"
#define VGM_VARIANT_VALUE "b"

/* A chip's volume in the extra header. Its paired part is the YM2610's SSG or the OPL4's FM. */
enum { VGM_MAIN_PART, VGM_PAIRED_PART, VGM_PARTS };
enum { VGM_PAIRED_CHIP = 0x80, VGM_VOLUME_IS_FACTOR = 0x8000, VGM_UNIT_VOLUME = 0x100 };

/* The option that turns a device's two parts down, each in 256ths. */
#define VGM_BALANCE_OPTION "balance"

/* This command names its chip and its bank in an operand. Each of the others has a code for every
 * bank, and adds VGM_SECOND_CHIP to it. */
enum { VGM_OPL4_COMMAND = 0xD0, VGM_SECOND_CHIP = 0x50, VGM_SRAM_TYPE = 0x87 };

typedef struct vgm_rom {
    const char *key; /* the device's; NULL for none */
    uint8_t block_type;
    uint32_t size;
} vgm_rom;

typedef struct vgm_kind_info {
    const char *device;
    uint8_t clock_field, command, banks, chip_number;
    vgm_rom roms[VGM_ROMS_PER_KIND];
} vgm_kind_info;

static inline const vgm_kind_info *vgm_info(vgm_kind kind)
{
    static const vgm_kind_info kinds[VGM_KINDS] = {
        [VGM_YMF278B] = {"moonsound", 0x60, VGM_OPL4_COMMAND, 3, 0x0D, {{"rom", 0x84, 2 << 20}}},
        [VGM_YMF262] = {"moonsound", 0x5C, 0x5E, 2, 0x0C, {{0}}},
        [VGM_YM3812] = {"moonsound", 0x50, 0x5A, 1, 0x09, {{0}}},
        [VGM_YM3526] = {"moonsound", 0x54, 0x5B, 1, 0x0A, {{0}}},
        [VGM_Y8950] = {"moonsound", 0x58, 0x5C, 1, 0x0B, {{0}}},
        [VGM_YM2612] = {"opn2c", 0x2C, 0x52, 2, 0x02, {{0}}},
        [VGM_YM2610] =
            {"opnb", 0x4C, 0x58, 2, 0x08, {{"rom-a", 0x82, 16 << 20}, {"rom-b", 0x83, 16 << 20}}},
    };
    return &kinds[kind];
}

#endif
