/* One command of a log, decoded. */
#ifndef DRIVERS_VGM_COMMAND_H
#define DRIVERS_VGM_COMMAND_H

#include "drivers/vgm/header.h"

typedef enum vgm_action {
    VGM_PASS,    /* nothing but its wait */
    VGM_FOREIGN, /* for a chip that we lack */
    VGM_WRITE,
    VGM_ROM_BLOCK,
    VGM_SRAM_BLOCK,
    VGM_PCM_BLOCK,
    VGM_COMPRESSED_BLOCK, /* for a PCM bank */
    VGM_CODE_TABLE,       /* for the compressed blocks after it */
    VGM_Y8950_SAMPLES,
    VGM_PCM_WRITE, /* of bank 0's next byte; it may have a wait too */
    VGM_PCM_SEEK,
    VGM_STREAM_TARGET,
    VGM_STREAM_CONTROL,
    VGM_END, /* from here on, no command can be read after it */
    VGM_CUT, /* it does not fit in the bytes that are left */
    VGM_UNKNOWN
} vgm_action;

enum { VGM_WAVE_BANK = 2, VGM_SRAM_SIZE = 2 << 20, VGM_PCM_BANKS = 0x40 };

typedef struct vgm_command {
    vgm_action action;
    size_t size;
    uint32_t wait; /* in samples */

    vgm_kind kind;            /* VGM_KINDS for a stream's target that we lack */
    unsigned chip;            /* 0, or 1 for the second of its kind */
    uint8_t bank, reg, value; /* `bank` is of registers, or for a PCM block of samples */

    /* The part of a ROM or SRAM block that lies inside its memory, which is never empty; a PCM
     * block's bytes; the address of a seek; or all the bytes of a stream's command. */
    const char *rom;
    uint32_t address, memory_size;
    const uint8_t *bytes;
    size_t count;
} vgm_command;

/* Reads no more than `left` bytes. */
vgm_command vgm_decode(const uint8_t *bytes, size_t left, uint32_t version);

#endif
