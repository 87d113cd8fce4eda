/* What a log's header says. */
#ifndef DRIVERS_VGM_HEADER_H
#define DRIVERS_VGM_HEADER_H

#include "drivers/vgm/file.h"

/* The chips that we play, in the order in which they go on the bus. */
typedef enum vgm_kind { VGM_YMF278B, VGM_YMF262, VGM_YM3812, VGM_YM3526, VGM_KINDS } vgm_kind;

enum { VGM_CHIPS_PER_KIND = 2, VGM_NAMES_SIZE = 400 };

typedef struct vgm_header {
    uint32_t version;
    uint64_t data, loop, tags; /* from the start of the file; 0 is none. Only `data` is checked. */
    int volume;
    struct {
        uint32_t clock;
        unsigned count;
    } chips[VGM_KINDS];
    char other_chips[VGM_NAMES_SIZE]; /* the names of those that we lack, with commas between */
} vgm_header;

bool vgm_header_read(vgm_header *header, const vgm_file *file, msx_error *error);

#endif
