/* Finished stereo frames that wait for the host. When it is full, the oldest are dropped. */
#ifndef DSP_FRAME_QUEUE_H
#define DSP_FRAME_QUEUE_H

#include <stddef.h>
#include <stdint.h>

typedef int16_t stereo_frame[2];

/* All zero for a stream that is closed. */
typedef struct frame_queue {
    stereo_frame *frames;
    size_t capacity; /* a power of two */
    size_t oldest, count;
} frame_queue;

/* `count` is at most the capacity. */
void dsp_queue_put(frame_queue *queue, const int16_t *frames, size_t count);
size_t dsp_queue_take(frame_queue *queue, int16_t *frames, size_t capacity);

#endif
