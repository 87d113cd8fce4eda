/* A log's GD3 tags. */
#ifndef DRIVERS_VGM_TAGS_H
#define DRIVERS_VGM_TAGS_H

#include "drivers/setup.h"
#include "drivers/vgm/file.h"

bool vgm_tags_are_at(const vgm_file *file, uint64_t offset);

/* The tags must be at `offset`. Returns the block that holds their text, to be freed, or NULL. */
char *vgm_tags_read(const vgm_file *file, size_t offset, song_tags *tags, msx_error *error);

#endif
