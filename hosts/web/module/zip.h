/* The files in a zip. Debian has no libarchive for WebAssembly. */
#ifndef HOSTS_WEB_MODULE_ZIP_H
#define HOSTS_WEB_MODULE_ZIP_H

#include "input/disk_image.h"

/* As disk_image_visit, with the limits of input/archive.h. ZIP64 is not read. */
bool zip_visit(const uint8_t *zip, size_t size, disk_file_visitor *visit, void *context,
               msx_error *error);

#endif
