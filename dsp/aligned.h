/* Zeroed memory at any alignment. By hand, since Windows has no aligned_alloc. */
#ifndef DSP_ALIGNED_H
#define DSP_ALIGNED_H

#include <stdint.h>
#include <stdlib.h>

/* `allocation` gets what is to be freed. */
static inline void *dsp_allocate(size_t size, size_t alignment, void **allocation)
{
    char *bytes = *allocation = calloc(1, size + alignment);
    return bytes ? bytes + (0 - (uintptr_t)bytes) % alignment : NULL;
}

#endif
