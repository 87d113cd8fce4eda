#include "opl4/frame_queue.h"

#include <string.h>

static size_t before_wrap(size_t start, size_t count)
{
    return start + count > FRAME_QUEUE_CAPACITY ? FRAME_QUEUE_CAPACITY - start : count;
}

static void drop(frame_queue *queue, size_t count)
{
    queue->count -= count;
    /* A host that keeps up then uses only the start, which stays in the cache. */
    queue->oldest = queue->count ? (queue->oldest + count) % FRAME_QUEUE_CAPACITY : 0;
}

void opl4_queue_put(frame_queue *queue, const int16_t *frames, size_t count)
{
    if (queue->count + count > FRAME_QUEUE_CAPACITY)
        drop(queue, queue->count + count - FRAME_QUEUE_CAPACITY);
    size_t start = (queue->oldest + queue->count) % FRAME_QUEUE_CAPACITY;
    size_t first = before_wrap(start, count);
    memcpy(queue->frames + start, frames, first * sizeof *queue->frames);
    memcpy(queue->frames, frames + 2 * first, (count - first) * sizeof *queue->frames);
    queue->count += count;
}

size_t opl4_queue_take(frame_queue *queue, int16_t *frames, size_t capacity)
{
    size_t count = queue->count < capacity ? queue->count : capacity;
    size_t first = before_wrap(queue->oldest, count);
    memcpy(frames, queue->frames + queue->oldest, first * sizeof *queue->frames);
    memcpy(frames + 2 * first, queue->frames, (count - first) * sizeof *queue->frames);
    drop(queue, count);
    return count;
}
