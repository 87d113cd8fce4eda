/* A log's GD3 tags. */
#ifndef DRIVERS_VGM_TAGS_H
#define DRIVERS_VGM_TAGS_H

#include "drivers/vgm/file.h"

enum { VGM_TAG_SIZE = 512, VGM_TITLE_SIZE = 2 * VGM_TAG_SIZE + 4 };

bool vgm_tags_are_at(const vgm_file *file, uint64_t offset);

/* "Title - author" in UTF-8, as one line with no control character; empty if there is no title.
 * The tags must be at `offset`. */
void vgm_tags_title(const vgm_file *file, size_t offset, char title[VGM_TITLE_SIZE]);

#endif
