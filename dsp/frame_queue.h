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

/* The same, but it leaves the `early` newest frames. One frame is quick. */
static inline size_t dsp_queue_take_due(frame_queue *queue, size_t early, int16_t *frames,
                                        size_t capacity)
{
    size_t due = queue->count - early;
    if (due != 1 || !early)
        return due ? dsp_queue_take(queue, frames, due < capacity ? due : capacity) : 0;
    frames[0] = queue->frames[queue->oldest][0];
    frames[1] = queue->frames[queue->oldest][1];
    queue->oldest = (queue->oldest + 1) & (queue->capacity - 1);
    queue->count--;
    return 1;
}

#endif
