#include "dsp/frame_queue.h"

#include <string.h>

static size_t before_wrap(const frame_queue *queue, size_t start, size_t count)
{
    return start + count > queue->capacity ? queue->capacity - start : count;
}

static void drop(frame_queue *queue, size_t count)
{
    queue->count -= count;
    /* A host that keeps up then uses only the start, which stays in the cache. */
    queue->oldest = queue->count ? (queue->oldest + count) & (queue->capacity - 1) : 0;
}

void dsp_queue_put(frame_queue *queue, const int16_t *frames, size_t count)
{
    if (queue->count + count > queue->capacity)
        drop(queue, queue->count + count - queue->capacity);
    size_t start = (queue->oldest + queue->count) & (queue->capacity - 1);
    size_t first = before_wrap(queue, start, count);
    memcpy(queue->frames + start, frames, first * sizeof *queue->frames);
    memcpy(queue->frames, frames + 2 * first, (count - first) * sizeof *queue->frames);
    queue->count += count;
}

size_t dsp_queue_take(frame_queue *queue, int16_t *frames, size_t capacity)
{
    size_t count = queue->count < capacity ? queue->count : capacity;
    size_t first = before_wrap(queue, queue->oldest, count);
    memcpy(frames, queue->frames + queue->oldest, first * sizeof *queue->frames);
    memcpy(frames + 2 * first, queue->frames, (count - first) * sizeof *queue->frames);
    drop(queue, count);
    return count;
}
