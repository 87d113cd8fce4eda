#include "plugin/mixer.h"

#include <stdlib.h>
#include <string.h>

#include "plugin/config.h"
#include "plugin/mixer_filter.h"
#include "util/little_endian.h"

enum {
    FEED_CHUNK = 512, /* frames in one pull */
    FEED_FRAME_SIZE = 4,
    /* In a state, these follow the frames. */
    FEED_RATE_AT = 0,
    FEED_PHASE_AT = 4,
    FEED_LAST_AT = 8,
    FEED_COUNT_AT = 12,
    FEED_TAIL_SIZE = 16,
};

struct mixer_feed {
    mixer_source source;
    msx_instance *instance;
    uint32_t in_rate, out_rate;
    uint64_t phase_unit; /* 2^48 / out_rate */
    size_t taps, lead;
    /* How many frames may wait after a render, and until the next. The second is a backlog more, so
     * a save in between drops nothing that a run without it would have played. */
    size_t kept, capacity;

    uint32_t phase; /* of the next output, in 1/out_rate of an input frame */
    int16_t last[2];
    size_t start, count; /* the queue; the next output is made from its first `taps` frames */
    int16_t *sides[2];   /* each with room for twice the capacity */
    int16_t rows[];
};

/* The silence fills the filter, and lets a mixer on another grid be a frame early. */
static void feed_restart(mixer_feed *feed)
{
    feed->phase = 0;
    feed->start = 0;
    feed->count = feed->taps + feed->lead;
    for (size_t side = 0; side < 2; side++) {
        feed->last[side] = 0;
        memset(feed->sides[side], 0, feed->count * sizeof(int16_t));
    }
}

bool mixer_create(mixer_feed **made, const msx_plugin *plugin, const msx_config *config,
                  mixer_source source, msx_instance *instance)
{
    *made = NULL;
    uint32_t out_rate = config_mixer_rate(config);
    if (!out_rate)
        return true;
    /* Each of our mixes has a whole number of frames in a second. */
    const msx_stream_info *mix = &plugin->streams[0];
    uint32_t in_rate = (uint32_t)((uint64_t)plugin->master_clock * mix->frames / mix->cycles);
    size_t taps = mixer_filter_taps(in_rate, out_rate), lead = in_rate / out_rate + 2;
    size_t backlog = (size_t)in_rate * plugin->backlog_ms / 1000 + 1;
    size_t kept = taps + lead + backlog, capacity = kept + backlog;

    mixer_feed *feed =
        malloc(sizeof *feed + (2 * MIXER_ROWS * taps + 4 * capacity) * sizeof(int16_t));
    if (!feed)
        return false;
    *feed = (mixer_feed){.source = source,
                         .instance = instance,
                         .in_rate = in_rate,
                         .out_rate = out_rate,
                         .phase_unit = (UINT64_C(1) << 48) / out_rate,
                         .taps = taps,
                         .lead = lead,
                         .kept = kept,
                         .capacity = capacity};
    feed->sides[0] = feed->rows + 2 * MIXER_ROWS * taps;
    feed->sides[1] = feed->sides[0] + 2 * capacity;
    if (in_rate != out_rate)
        mixer_filter_design(in_rate, out_rate, feed->rows);
    feed_restart(feed);
    *made = feed;
    return true;
}

static void feed_keep_newest(mixer_feed *feed, size_t most)
{
    if (feed->count > most) {
        feed->start += feed->count - most;
        feed->count = most;
    }
}

/* Returns whether there may be more. */
static bool feed_pull(mixer_feed *feed, msx_ticks now)
{
    int16_t frames[2 * FEED_CHUNK];
    size_t count = feed->source(feed->instance, now, frames, FEED_CHUNK);
    size_t start = feed->start + feed->count + count > 2 * feed->capacity ? 0 : feed->start;
    for (size_t side = 0; side < 2; side++) {
        int16_t *queue = feed->sides[side] + start;
        if (start != feed->start)
            memmove(queue, queue + feed->start, feed->count * sizeof *queue);
        for (size_t i = 0; i < count; i++)
            queue[feed->count + i] = frames[2 * i + side];
    }
    feed->start = start;
    feed->count += count;
    feed_keep_newest(feed, feed->capacity);
    return count == FEED_CHUNK;
}

static size_t feed_convert(mixer_feed *feed, int16_t *frames, size_t most)
{
    size_t made = 0;
    for (; made < most && feed->count >= feed->taps; made++) {
        uint32_t fraction = (uint32_t)(feed->phase * feed->phase_unit >> 16);
        for (size_t side = 0; side < 2; side++)
            frames[2 * made + side] = feed->last[side] = mixer_filter_sample(
                feed->rows, feed->taps, feed->sides[side] + feed->start, fraction);
        for (feed->phase += feed->in_rate; feed->phase >= feed->out_rate;
             feed->phase -= feed->out_rate) {
            feed->start++;
            feed->count--;
        }
    }
    return made;
}

size_t mixer_render(mixer_feed *feed, msx_ticks now, int16_t *frames, size_t count)
{
    size_t made = 0;
    if (feed) {
        /* Converting as it comes lets one call be longer than the queue. */
        made = feed_convert(feed, frames, count);
        for (bool more = true; more;) {
            more = feed_pull(feed, now);
            if (made < count)
                made += feed_convert(feed, frames + 2 * made, count - made);
        }
        feed_keep_newest(feed, feed->kept);
    }
    for (size_t i = 2 * made; i < 2 * count; i++)
        frames[i] = (int16_t)(feed ? feed->last[i % 2] : 0);
    return made;
}

size_t mixer_state_room(const mixer_feed *feed)
{
    return feed ? feed->capacity * FEED_FRAME_SIZE + FEED_TAIL_SIZE : 0;
}

size_t mixer_save(mixer_feed *feed, msx_ticks now, uint8_t *part)
{
    if (!feed)
        return 0;
    while (feed_pull(feed, now))
        continue;
    uint8_t *tail = part + feed->count * FEED_FRAME_SIZE;
    for (size_t side = 0; side < 2; side++) {
        const int16_t *queue = feed->sides[side] + feed->start;
        for (size_t i = 0; i < feed->count; i++)
            little_endian_put(part + i * FEED_FRAME_SIZE + 2 * side, 2, (uint16_t)queue[i]);
        little_endian_put(tail + FEED_LAST_AT + 2 * side, 2, (uint16_t)feed->last[side]);
    }
    little_endian_put(tail + FEED_RATE_AT, 4, feed->out_rate);
    little_endian_put(tail + FEED_PHASE_AT, 4, feed->phase);
    little_endian_put(tail + FEED_COUNT_AT, 4, feed->count);
    return feed->count * FEED_FRAME_SIZE + FEED_TAIL_SIZE;
}

size_t mixer_saved_size(const uint8_t *end, size_t room)
{
    if (room < FEED_TAIL_SIZE)
        return 0;
    const uint8_t *tail = end - FEED_TAIL_SIZE;
    size_t count = little_endian_32(tail + FEED_COUNT_AT);
    if (count > (room - FEED_TAIL_SIZE) / FEED_FRAME_SIZE ||
        little_endian_32(tail + FEED_PHASE_AT) >= little_endian_32(tail + FEED_RATE_AT))
        return 0;
    return count * FEED_FRAME_SIZE + FEED_TAIL_SIZE;
}

void mixer_load(mixer_feed *feed, const uint8_t *part, size_t size)
{
    if (!feed)
        return;
    if (!size || little_endian_32(part + size - FEED_TAIL_SIZE + FEED_RATE_AT) != feed->out_rate) {
        feed_restart(feed);
        return;
    }
    const uint8_t *tail = part + size - FEED_TAIL_SIZE;
    size_t saved = little_endian_32(tail + FEED_COUNT_AT);
    feed->phase = little_endian_32(tail + FEED_PHASE_AT);
    feed->start = 0;
    feed->count = saved < feed->capacity ? saved : feed->capacity;
    const uint8_t *oldest = tail - feed->count * FEED_FRAME_SIZE;
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < feed->count; i++)
            feed->sides[side][i] =
                (int16_t)little_endian_16(oldest + i * FEED_FRAME_SIZE + 2 * side);
        feed->last[side] = (int16_t)little_endian_16(tail + FEED_LAST_AT + 2 * side);
    }
}
