/* Unpacks what gzip and zip hold. Debian has no zlib for WebAssembly, so this uses stb_image's. */
#ifndef HOSTS_WEB_MODULE_INFLATE_H
#define HOSTS_WEB_MODULE_INFLATE_H

#include "input/buffer.h"

/* Adds to `plain` until it holds `most` bytes. `at` goes to the end of the data, and `is_whole`
 * says whether that was reached. False for lack of memory. */
bool inflate_data(const uint8_t **at, const uint8_t *end, byte_buffer *plain, size_t most,
                  bool *is_whole, msx_error *error);

#endif
