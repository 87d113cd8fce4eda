/* Sound is made in spans in which no register changes, an array for each signal. Loops over them go
 * in whole chunks, so that a compiler can vectorise them, and may pass the span's end. */
#ifndef OPN_SPAN_H
#define OPN_SPAN_H

#include <stddef.h>
#include <stdint.h>

enum { SPAN_FRAMES = 256, CHUNK = 8, SPAN_ROOM = SPAN_FRAMES + 2 * CHUNK };

#define FOR_CHUNKS(index, count)                                                                   \
    for (size_t chunk_ = 0; chunk_ < (count); chunk_ += CHUNK)                                     \
        for (size_t lane_ = 0, (index) = chunk_; lane_ < CHUNK; lane_++, (index)++)

static inline void span_fill(uint16_t *values, unsigned value, unsigned count)
{
    FOR_CHUNKS (i, count)
        values[i] = (uint16_t)value;
}

/* Where the FM part, the DAC and the ADPCM add their sound: left and right. */
typedef struct span_sums {
    int32_t *side[2];
} span_sums;

#endif
