/* What a log's header says. */
#ifndef DRIVERS_VGM_HEADER_H
#define DRIVERS_VGM_HEADER_H

#include "drivers/vgm/file.h"
#include "drivers/vgm/kinds.h"

enum { VGM_NAMES_SIZE = 400 };

typedef struct vgm_declared {
    uint32_t clocks[VGM_CHIPS_PER_KIND];
    double volumes[VGM_CHIPS_PER_KIND][VGM_PARTS]; /* 1 is the usual one */
    unsigned count;
    bool is_variant;
} vgm_declared;

typedef struct vgm_header {
    uint32_t version;
    uint64_t data, loop, tags; /* from the start of the file; 0 is none. Only `data` is checked. */
    int volume;
    vgm_declared chips[VGM_KINDS];
    char other_chips[VGM_NAMES_SIZE]; /* the names of those that we lack, with commas between */
} vgm_header;

bool vgm_header_read(vgm_header *header, const vgm_file *file, msx_error *error);

#endif
