/* One command of a log, decoded. */
#ifndef DRIVERS_VGM_COMMAND_H
#define DRIVERS_VGM_COMMAND_H

#include "drivers/vgm/header.h"

typedef enum vgm_action {
    VGM_PASS,    /* nothing but its wait */
    VGM_FOREIGN, /* for a chip that we lack; it may have a wait too */
    VGM_WRITE,
    VGM_ROM_BLOCK,
    VGM_SRAM_BLOCK,
    VGM_END,
    VGM_CUT, /* it does not fit in the bytes that are left */
    VGM_UNKNOWN
} vgm_action;

enum { VGM_WAVE_BANK = 2, VGM_MEMORY_SIZE = 2 << 20 /* of the ROM, and of the SRAM */ };

typedef struct vgm_command {
    vgm_action action;
    size_t size;
    uint32_t wait; /* in samples */

    vgm_kind kind;
    unsigned chip; /* 0, or 1 for the second of its kind */
    uint8_t bank, reg, value;

    /* The part of a block that lies inside its memory. It is never empty. */
    uint32_t address;
    const uint8_t *bytes;
    size_t count;
} vgm_command;

/* Reads no more than `left` bytes. */
vgm_command vgm_decode(const uint8_t *bytes, size_t left, uint32_t version);

#endif
