/* From the FM part's 49,516 frames a second to 44,100. How the chip does it is not known. This is a
 * band-limited conversion in integers, which delays by half of CONVERTER_TAPS frames. */
#ifndef OPL4_CONVERTER_H
#define OPL4_CONVERTER_H

#include "opl4/kernels/kernels.h"

/* Makes the first `count` output frames that are completed after cycle `start`, for one side.
 * `input` has the last CONVERTER_TAPS frames up to `start`, then `input_count` later ones. */
void opl4_convert(const opl4_kernels *kernels, uint64_t start, const int32_t *input,
                  unsigned input_count, int32_t *output, unsigned count);

#endif
