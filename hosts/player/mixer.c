#include "hosts/player/mixer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "util/error.h"

#define ANY_LENGTH UINT64_MAX

/* One source's way into the sums. Its frames wait there until every lane has come as far. */
typedef struct mixer_lane {
    sound_stage stage;
    mixer *owner;
    size_t waiting; /* its frames in the sums */
} mixer_lane;

struct mixer {
    sound_plan plan;
    sound_stage *resamplers[MSXBUS_MAX_DEVICES];
    bool passes_through; /* one source, with nothing to add or scale */
    mixer_lane lanes[MSXBUS_MAX_DEVICES];
    sound_stage *next;
    int32_t *sums; /* zero beyond `filled` */
    size_t filled, capacity;
    uint64_t sent, length;
};

enum { BLOCK_FRAMES = 4096 };

static size_t least(uint64_t a, uint64_t b)
{
    return (size_t)(a < b ? a : b);
}

static bool fill_to(mixer *self, size_t frames, msx_error *error)
{
    const size_t frame_size = SOUND_CHANNELS * sizeof *self->sums;
    if (frames > self->capacity) {
        int32_t *sums = realloc(self->sums, 2 * frames * frame_size);
        if (!sums)
            return error_set(error, "out of memory");
        memset(sums + self->capacity * SOUND_CHANNELS, 0,
               (2 * frames - self->capacity) * frame_size);
        self->sums = sums;
        self->capacity = 2 * frames;
    }
    if (frames > self->filled)
        self->filled = frames;
    return true;
}

static double gain_at(const sound_plan *plan, uint64_t frame)
{
    double faded = (double)frame - plan->fade_start * plan->rate;
    double length = plan->fade_length * plan->rate;
    if (length <= 0 || faded <= 0)
        return plan->gain;
    return faded < length ? plan->gain * (1 - faded / length) : 0;
}

static int16_t scale(int32_t sum, double gain)
{
    double level = gain == 1 ? sum : round(sum * gain);
    return (int16_t)(level > INT16_MAX ? INT16_MAX : level < INT16_MIN ? INT16_MIN : level);
}

static void drop(mixer *self, size_t frames)
{
    size_t gone = frames * SOUND_CHANNELS, kept = (self->filled - frames) * SOUND_CHANNELS;
    memmove(self->sums, self->sums + gone, kept * sizeof *self->sums);
    memset(self->sums + kept, 0, gone * sizeof *self->sums);
    self->filled -= frames;
    for (size_t i = 0; i < self->plan.source_count; i++)
        self->lanes[i].waiting -= least(frames, self->lanes[i].waiting);
}

static bool send(mixer *self, size_t frames, msx_error *error)
{
    while (frames > 0 && self->sent < self->length) {
        int16_t block[BLOCK_FRAMES * SOUND_CHANNELS];
        size_t count = least(least(frames, BLOCK_FRAMES), self->length - self->sent);
        for (size_t i = 0; i < count * SOUND_CHANNELS; i++)
            block[i] = scale(self->sums[i], gain_at(&self->plan, self->sent + i / SOUND_CHANNELS));
        drop(self, count);
        self->sent += count;
        frames -= count;
        if (!self->next->write(self->next, block, count, error))
            return false;
    }
    return true;
}

static bool lane_write(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    mixer_lane *lane = (mixer_lane *)stage;
    mixer *self = lane->owner;
    if (!fill_to(self, lane->waiting + count, error))
        return false;
    const double *gains = self->plan.source_gains[lane - self->lanes];
    int32_t *sums = self->sums + lane->waiting * SOUND_CHANNELS;
    for (size_t i = 0; i < count * SOUND_CHANNELS; i++) {
        double gain = gains[i % SOUND_CHANNELS];
        sums[i] += gain == 1 ? frames[i] : (int32_t)lround(frames[i] * gain);
    }
    lane->waiting += count;
    size_t ready = lane->waiting;
    for (size_t i = 0; i < self->plan.source_count; i++)
        ready = least(ready, self->lanes[i].waiting);
    return send(self, ready, error);
}

static sound_stage *after_resampler(mixer *self, size_t source)
{
    return self->passes_through ? self->next : &self->lanes[source].stage;
}

uint32_t sound_plan_rate(const sound_plan *plan)
{
    return (uint32_t)lround(plan->rate);
}

mixer *mixer_create(const sound_plan *plan, sound_stage *output, resampler_opener *open_resampler,
                    msx_error *error)
{
    mixer *self = allocate_zeroed(sizeof *self, error);
    if (!self)
        return NULL;
    *self = (mixer){*plan, .next = output, .length = ANY_LENGTH};
    self->passes_through = plan->source_count == 1 && !plan->timed && plan->gain == 1 &&
                           plan->fade_length <= 0 && plan->source_gains[0][0] == 1 &&
                           plan->source_gains[0][1] == 1;
    uint32_t rate = sound_plan_rate(plan);
    for (size_t i = 0; i < plan->source_count; i++) {
        self->lanes[i] = (mixer_lane){.stage.write = lane_write, .owner = self};
        if (plan->source_rates[i] == plan->rate)
            continue;
        self->resamplers[i] = open_resampler(plan->source_rates[i] * (rate / plan->rate), rate,
                                             after_resampler(self, i), error);
        if (!self->resamplers[i]) {
            mixer_free(self);
            return NULL;
        }
    }
    return self;
}

bool mixer_write(mixer *self, size_t source, const int16_t *frames, size_t count, msx_error *error)
{
    sound_stage *first =
        self->resamplers[source] ? self->resamplers[source] : after_resampler(self, source);
    return first->write(first, frames, count, error);
}

bool mixer_finish(mixer *self, double seconds, msx_error *error)
{
    const double slack = 1e-5; /* so that a whole number of frames is not rounded down */
    if (self->plan.timed)
        self->length = (uint64_t)(seconds * self->plan.rate + slack);
    for (size_t i = 0; i < self->plan.source_count; i++)
        if (self->resamplers[i] && !self->resamplers[i]->finish(self->resamplers[i], error))
            return false;
    /* Rounding loses a frame or two. More is missing only if the sound was cut off. */
    if (self->plan.timed && self->sent < self->length &&
        !fill_to(self, least(self->length - self->sent, BLOCK_FRAMES), error))
        return false;
    return send(self, self->filled, error) && self->next->finish(self->next, error);
}

void mixer_free(mixer *self)
{
    if (!self)
        return;
    for (size_t i = 0; i < self->plan.source_count; i++)
        if (self->resamplers[i])
            self->resamplers[i]->destroy(self->resamplers[i]);
    free(self->sums);
    free(self);
}
