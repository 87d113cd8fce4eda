/* One device's share of a log that is being written.
 *
 * A log's chip has no ports and no reset line. So the log gets what each access did on the device,
 * rather than the access, and a `vgm_part` for each kind of device works that out. */
#ifndef HOSTS_COMMON_VGM_VGM_TRACK_H
#define HOSTS_COMMON_VGM_VGM_TRACK_H

#include "hosts/common/vgm/vgm_file.h"

enum { VGM_REGISTERS = 0x300 };

typedef struct vgm_part vgm_part;

/* A part's own struct begins with this, and the rest of it starts as zeros. */
typedef struct vgm_track {
    const vgm_part *part;
    vgm_file *file;
    vgm_target target;
    bool has_rom_blocks;

    /* After a reset these silence the voices, and are cleared once they have. */
    bool damping[VGM_REGISTERS];
    uint64_t damping_until; /* a sample, or 0 */
} vgm_track;

enum { VGM_BOTH_BANKS = 1, VGM_DAMPS = 2 };

/* Registers that a reset gives one value. A count of 0 ends a list. */
typedef struct vgm_reset_row {
    uint16_t first, count;
    uint8_t value, flags;
} vgm_reset_row;

struct vgm_part {
    vgm_kind kind;
    const char *chip_name;
    bool is_variant; /* of its kind, whatever its options */
    size_t size;
    /* Writes that end the notes as quickly as the registers allow, and restore the registers. */
    const vgm_reset_row *reset_rows[2];

    /* `index` is the port's place in the plugin's list. */
    void (*access)(vgm_track *track, uint64_t sample, bool written, size_t index, uint8_t value);
    /* Comes before the reset's writes. */
    void (*reset)(vgm_track *track);
    /* These may be NULL. `end` adds the last writes, and then come the blocks for the start. */
    void (*begin)(vgm_track *track, const cartridge *inserted);
    void (*end)(vgm_track *track);
    void (*put_blocks)(vgm_track *track);
};

extern const vgm_part vgm_opl4_part, vgm_opn2c_part, vgm_opnb_part;

/* Logs the ROM data that a player would lack. `gain` is the device's in the mix. Free it with
 * free. */
vgm_track *vgm_track_create(const vgm_part *part, vgm_file *file, unsigned chip,
                            const cartridge *inserted, double gain, msx_error *error);

/* `number` has the bank above its low byte. */
void vgm_track_write(vgm_track *track, uint64_t sample, unsigned number, uint8_t value);
void vgm_track_reset(vgm_track *track, uint64_t sample);

/* Logs what is due by then, which is needed before any track's access and at the end. */
void vgm_track_catch_up(vgm_track *track, uint64_t sample);

#endif
