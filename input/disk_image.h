/* The files on an MSX disk image: FAT12, with the folders of MSX-DOS 2. */
#ifndef INPUT_DISK_IMAGE_H
#define INPUT_DISK_IMAGE_H

#include "input/buffer.h"

/* `name` is UTF-8, with '/' after each folder. A damaged file has no bytes, and `flaw` says why.
 * The visitor takes the bytes over, also when it fails. */
typedef bool disk_file_visitor(void *context, const char *name, byte_buffer bytes, const char *flaw,
                               msx_error *error);

/* Any bytes are safe to pass. Errors leave naming the image to the caller. */
bool disk_image_visit(const uint8_t *image, size_t size, disk_file_visitor *visit, void *context,
                      msx_error *error);

#endif
