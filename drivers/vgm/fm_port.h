/* The FM ports of one MoonSound. A log often keys a note off and on at one instant, which the chip
 * would miss, so such a key-on waits for the end of the frame, with the FM writes behind it. */
#ifndef DRIVERS_VGM_FM_PORT_H
#define DRIVERS_VGM_FM_PORT_H

#include "drivers/vgm/chip.h"

#define VGM_FM_FRAME_CYCLES 684U

enum { VGM_FM_MODE = 0x105, VGM_NEW = 1, VGM_NEW2 = 2, VGM_MAX_HELD = 1 << 16 };

typedef struct vgm_fm_write {
    uint16_t reg; /* bit 8 is the bank */
    uint8_t value;
} vgm_fm_write;

/* Starts as zeros but for its first three members. */
typedef struct vgm_fm_port {
    msxbus *bus;
    uint8_t base;
    uint64_t device_tick_rate;

    uint16_t selected;
    uint8_t mode;
    uint64_t channel_keys, drum_keys; /* two bits to a channel, one for each operator */
    uint64_t unseen_key_offs;
    msx_ticks seen_at;

    size_t first_held, held_count;
    vgm_fm_write held[VGM_MAX_HELD];
} vgm_fm_port;

void vgm_fm_port_write(vgm_fm_port *port, uint16_t reg, uint8_t value);

/* When to call release, or MSX_NEVER. */
msx_ticks vgm_fm_port_due(const vgm_fm_port *port);
void vgm_fm_port_release(vgm_fm_port *port);

/* Sets NEW and NEW2 at once, ahead of what is held, and keeps the selection. */
void vgm_fm_port_set_mode(vgm_fm_port *port, uint8_t mode);

#endif
