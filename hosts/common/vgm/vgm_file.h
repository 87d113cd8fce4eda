/* The VGM container, for writing: the header, waits, data blocks and tags. Errors show at the end.
 *
 * The header and the data blocks stand first, but are known last. So the commands wait in a
 * scratch file, and the log is put together at the end. */
#ifndef HOSTS_COMMON_VGM_VGM_FILE_H
#define HOSTS_COMMON_VGM_VGM_FILE_H

#include "drivers/vgm/kinds.h"
#include "hosts/common/vgm/vgm_recorder.h"

enum { VGM_MAX_VOLUMES = VGM_PARTS * MSXBUS_MAX_DEVICES, VGM_VOLUME_SIZE = 4 };

typedef struct vgm_file {
    FILE *scratch;
    off_t commands_size; /* once they have ended */
    uint64_t samples;
    bool has_loop;
    off_t loop_at; /* among the commands */
    uint64_t samples_before_loop;
    uint32_t clock_fields[VGM_KINDS]; /* the caller's to fill in */
    uint8_t volume_count, volumes[VGM_MAX_VOLUMES][VGM_VOLUME_SIZE];
} vgm_file;

typedef struct vgm_target {
    vgm_kind kind;
    unsigned chip; /* 0, or 1 for the second of its kind */
} vgm_target;

/* `file` starts as zeros. `output` is open, and has the name `path`. */
bool vgm_file_open(vgm_file *file, const char *path, FILE *output, msx_error *error);
void vgm_file_close(vgm_file *file);

/* For the whole log. `part` is VGM_MAIN_PART or VGM_PAIRED_PART. */
void vgm_file_set_volume(vgm_file *file, vgm_target target, unsigned part, double gain);

void vgm_file_wait_until(vgm_file *file, uint64_t sample);

/* The loop starts with the next command. */
void vgm_file_mark_loop(vgm_file *file);

/* `number` has the bank above its low byte. An OPL4's wave part is bank 2. */
void vgm_file_write(vgm_file *file, vgm_target target, unsigned number, uint8_t value);

typedef struct vgm_block {
    uint8_t type;
    uint32_t memory_size, address, size;
    const uint8_t *bytes;
} vgm_block;

/* Only before the first wait, or after vgm_file_end_commands: VGMPlay for MSX loads no others. */
void vgm_file_block(vgm_file *file, vgm_target target, vgm_block block);

/* The blocks that follow go before the first command. */
void vgm_file_end_commands(vgm_file *file);

bool vgm_file_save(vgm_file *file, FILE *output, bool gzipped, vgm_labels labels, msx_error *error);

#endif
