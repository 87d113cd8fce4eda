/* Finished stereo frames that wait for the host. When it is full, the oldest are dropped. */
#ifndef OPL4_FRAME_QUEUE_H
#define OPL4_FRAME_QUEUE_H

#include <stddef.h>
#include <stdint.h>

enum { FRAME_QUEUE_CAPACITY = 8192 };

typedef struct frame_queue {
    size_t oldest, count;
    int16_t frames[FRAME_QUEUE_CAPACITY][2];
} frame_queue;

/* `count` is at most the capacity. */
void opl4_queue_put(frame_queue *queue, const int16_t *frames, size_t count);
size_t opl4_queue_take(frame_queue *queue, int16_t *frames, size_t capacity);

#endif
