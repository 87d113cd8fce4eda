/* Turns one MoonSound's port accesses into a log's register writes and data blocks.
 *
 * A log's chip is always unlocked and has 2 MiB of SRAM. So the log gets what each access did on
 * the cartridge, rather than the access: nothing for an ignored one, and none of the timers. */
#ifndef HOSTS_VGM_OPL4_H
#define HOSTS_VGM_OPL4_H

#include "hosts/common/vgm_file.h"

enum { VGM_OPL4_REGISTERS = 0x300, VGM_OPL4_UPLOAD = 0x10000 };

/* Zero it, and fill in the first three. */
typedef struct vgm_opl4 {
    vgm_file *file;
    unsigned chip;
    uint32_t sram_size;

    uint8_t mode, memory_mode, address_bytes[2];
    unsigned fm_selected, wave_selected;
    uint32_t address;

    /* After a reset these silence the voices, and are cleared once they have. */
    bool damping[VGM_OPL4_REGISTERS];
    uint64_t damping_until; /* a sample, or 0 */

    uint32_t padding; /* bytes of FFh that the log has after the SRAM */

    /* SRAM bytes that are not in the log yet. */
    uint32_t upload_address, upload_size;
    uint8_t upload[VGM_OPL4_UPLOAD];
} vgm_opl4;

void vgm_opl4_begin(vgm_opl4 *self);

/* `index` is the port's place in the plugin's list. */
void vgm_opl4_access(vgm_opl4 *self, uint64_t sample, bool written, size_t index, uint8_t value);
void vgm_opl4_reset(vgm_opl4 *self, uint64_t sample);

/* Logs what is due by then, which is needed before another chip's access and at the end. */
void vgm_opl4_catch_up(vgm_opl4 *self, uint64_t sample);
void vgm_opl4_end(vgm_opl4 *self);

#endif
