#include "hosts/player/mixer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "hosts/common/files/output_file.h"
#include "hosts/common/files/paths.h"
#include "util/error.h"

/* --- The sum */

typedef struct mixer_lane {
    sound_stage stage;
    mixer *owner;
    size_t waiting; /* its frames in the sums */
} mixer_lane;

struct mixer {
    mixer_lane lanes[MSXBUS_MAX_DEVICES];
    size_t lane_count;
    mixer_levels levels;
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

static double gain_at(const mixer_levels *levels, uint64_t frame)
{
    double faded = (double)frame - levels->fade_start;
    if (levels->fade_length <= 0 || faded <= 0)
        return levels->gain;
    return faded < levels->fade_length ? levels->gain * (1 - faded / levels->fade_length) : 0;
}

static int16_t scale(int32_t sum, double gain)
{
    long level = gain == 1 ? sum : lround(sum * gain);
    return (int16_t)(level > INT16_MAX ? INT16_MAX : level < INT16_MIN ? INT16_MIN : level);
}

static void drop(mixer *self, size_t frames)
{
    size_t gone = frames * SOUND_CHANNELS, kept = (self->filled - frames) * SOUND_CHANNELS;
    memmove(self->sums, self->sums + gone, kept * sizeof *self->sums);
    memset(self->sums + kept, 0, gone * sizeof *self->sums);
    self->filled -= frames;
    for (size_t i = 0; i < self->lane_count; i++)
        self->lanes[i].waiting -= least(frames, self->lanes[i].waiting);
}

static bool send(mixer *self, size_t frames, msx_error *error)
{
    while (frames > 0 && self->sent < self->length) {
        int16_t block[BLOCK_FRAMES * SOUND_CHANNELS];
        size_t count = least(least(frames, BLOCK_FRAMES), self->length - self->sent);
        for (size_t i = 0; i < count * SOUND_CHANNELS; i++)
            block[i] =
                scale(self->sums[i], gain_at(&self->levels, self->sent + i / SOUND_CHANNELS));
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
    for (size_t i = 0; i < count * SOUND_CHANNELS; i++)
        self->sums[lane->waiting * SOUND_CHANNELS + i] += frames[i];
    lane->waiting += count;
    size_t ready = lane->waiting;
    for (size_t i = 0; i < self->lane_count; i++)
        ready = least(ready, self->lanes[i].waiting);
    return send(self, ready, error);
}

mixer *mixer_create(size_t input_count, mixer_levels levels, sound_stage *next, msx_error *error)
{
    mixer *self = allocate_zeroed(sizeof *self, error);
    if (!self)
        return NULL;
    *self = (mixer){
        .lane_count = input_count, .levels = levels, .next = next, .length = MIXER_ANY_LENGTH};
    for (size_t i = 0; i < input_count; i++)
        self->lanes[i] = (mixer_lane){.stage.write = lane_write, .owner = self};
    return self;
}

sound_stage *mixer_input(mixer *self, size_t index)
{
    return &self->lanes[index].stage;
}

void mixer_set_length(mixer *self, uint64_t frames)
{
    self->length = frames;
}

bool mixer_finish(mixer *self, msx_error *error)
{
    bool short_of_length = self->length != MIXER_ANY_LENGTH && self->sent < self->length;
    /* Rounding loses a frame or two. More is missing only if the sound was cut off. */
    if (short_of_length && !fill_to(self, least(self->length - self->sent, BLOCK_FRAMES), error))
        return false;
    return send(self, self->filled, error);
}

void mixer_free(mixer *self)
{
    if (self)
        free(self->sums);
    free(self);
}

/* --- The chain */

static bool is_stream(const char *path)
{
    struct stat info;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &info) == 0 && (S_ISCHR(info.st_mode) || S_ISFIFO(info.st_mode)));
}

bool sound_format_for(const char *path, sound_format *format, msx_error *error)
{
    if (output_file_has_ending(path, ".wav"))
        *format = SOUND_WAV;
    else if (output_file_has_ending(path, ".flac"))
        *format = SOUND_FLAC;
    else if (output_file_has_ending(path, ".raw") || is_stream(path))
        *format = SOUND_RAW;
    else
        return error_set(
            error, "cannot tell the format; end the name with .wav, .flac, .raw, .vgm or .svg");
    return true;
}

static sound_stage *open_module(const char *name, const sound_setup *setup, msx_error *error)
{
    sound_stage_opener *open_stage =
        (sound_stage_opener *)module_symbol(name, SOUND_MODULE_ENTRY_NAME, error);
    return open_stage ? open_stage(setup, error) : NULL;
}

static sound_stage *open_output(const sound_setup *setup, msx_error *error)
{
    if (setup->format == SOUND_RAW)
        return raw_output_open(setup, error);
    if (setup->format == SOUND_NONE)
        return silent_output_open(setup, error);
    return open_module(setup->format == SOUND_CARD ? "sdl-output" : "sndfile-output", setup, error);
}

static sound_stage *after_resampler(const sound_chain *chain, size_t source)
{
    return chain->mixer ? mixer_input(chain->mixer, source) : chain->output;
}

bool sound_chain_open(sound_chain *chain, const sound_plan *plan, sound_setup setup,
                      msx_error *error)
{
    chain->plan = *plan;
    setup.rate = (uint32_t)lround(plan->rate);
    chain->output = open_output(&setup, error);
    if (!chain->output)
        return false;
    if (plan->source_count > 1 || plan->timed || plan->gain != 1 || plan->fade_length > 0) {
        const mixer_levels levels = {plan->gain, plan->fade_start * plan->rate,
                                     plan->fade_length * plan->rate};
        chain->mixer = mixer_create(plan->source_count, levels, chain->output, error);
        if (!chain->mixer)
            return false;
    }
    for (size_t i = 0; i < plan->source_count; i++) {
        if (plan->source_rates[i] == plan->rate)
            continue;
        setup.source_rate = plan->source_rates[i] * (setup.rate / plan->rate);
        setup.next = after_resampler(chain, i);
        chain->resamplers[i] = open_module("soxr-resampler", &setup, error);
        if (!chain->resamplers[i])
            return false;
    }
    return true;
}

bool sound_chain_write(sound_chain *chain, size_t source, const int16_t *frames, size_t count,
                       msx_error *error)
{
    sound_stage *first =
        chain->resamplers[source] ? chain->resamplers[source] : after_resampler(chain, source);
    return !first || first->write(first, frames, count, error);
}

bool sound_chain_finish(sound_chain *chain, double seconds, msx_error *error)
{
    /* A whole number of frames must not be rounded down to one less. */
    const double slack = 1e-5;
    if (chain->plan.timed)
        mixer_set_length(chain->mixer, (uint64_t)(seconds * chain->plan.rate + slack));
    for (size_t i = 0; i < chain->plan.source_count; i++)
        if (chain->resamplers[i] && !chain->resamplers[i]->finish(chain->resamplers[i], error))
            return false;
    return (!chain->mixer || mixer_finish(chain->mixer, error)) &&
           (!chain->output || chain->output->finish(chain->output, error));
}

void sound_chain_pause(sound_chain *chain, bool paused)
{
    if (chain->output && chain->output->pause)
        chain->output->pause(chain->output, paused);
}

void sound_chain_free(sound_chain *chain)
{
    for (size_t i = 0; i < chain->plan.source_count; i++)
        if (chain->resamplers[i])
            chain->resamplers[i]->destroy(chain->resamplers[i]);
    mixer_free(chain->mixer);
    if (chain->output)
        chain->output->destroy(chain->output);
    *chain = (sound_chain){0};
}
