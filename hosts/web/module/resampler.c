#include "hosts/web/module/resampler.h"

#include <math.h>

#include "plugin/mixer_filter.h"
#include "util/error.h"

enum { BLOCK_FRAMES = 1024 };

typedef struct resampler {
    sound_stage stage, *next;
    uint64_t step, place; /* in 2^32nds of an input frame; `place` counts from the first one held */
    size_t taps, held;
    int16_t *rows, *inputs[SOUND_CHANNELS]; /* the second has room for `taps` and a block */
    int16_t room[];
} resampler;

/* Makes the frames for which all inputs are there, and drops the inputs before the next one's. */
static bool convert(resampler *self, msx_error *error)
{
    while ((self->place >> 32) + self->taps <= self->held) {
        int16_t block[BLOCK_FRAMES][SOUND_CHANNELS];
        size_t made = 0;
        for (; made < BLOCK_FRAMES && (self->place >> 32) + self->taps <= self->held; made++) {
            for (size_t side = 0; side < SOUND_CHANNELS; side++)
                block[made][side] = mixer_filter_sample(self->rows, self->taps,
                                                        self->inputs[side] + (self->place >> 32),
                                                        (uint32_t)self->place);
            self->place += self->step;
        }
        if (!self->next->write(self->next, *block, made, error))
            return false;
    }
    size_t gone = (size_t)(self->place >> 32);
    self->held -= gone;
    self->place &= UINT32_MAX;
    for (size_t side = 0; side < SOUND_CHANNELS; side++)
        memmove(self->inputs[side], self->inputs[side] + gone, self->held * sizeof(int16_t));
    return true;
}

/* NULL frames are silence. */
static bool resample(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    resampler *self = (resampler *)stage;
    for (size_t at = 0; at < count;) {
        for (; at < count && self->held < self->taps + BLOCK_FRAMES; at++, self->held++)
            for (size_t side = 0; side < SOUND_CHANNELS; side++)
                self->inputs[side][self->held] =
                    (int16_t)(frames ? frames[at * SOUND_CHANNELS + side] : 0);
        if (!convert(self, error))
            return false;
    }
    return true;
}

static bool finish(sound_stage *stage, msx_error *error)
{
    return resample(stage, NULL, ((resampler *)stage)->taps / 2, error);
}

static void destroy(sound_stage *stage)
{
    free(stage);
}

sound_stage *resampler_open(double from, uint32_t to, sound_stage *next, msx_error *error)
{
    /* The filter is made for whole rates that differ. The step has the exact one. */
    uint32_t whole = (uint32_t)lround(from);
    whole -= whole == to;
    size_t taps = mixer_filter_taps(whole, to), rows = taps * 2 * MIXER_ROWS;
    size_t inputs = taps + BLOCK_FRAMES;
    resampler *self =
        allocate_zeroed(sizeof *self + (rows + SOUND_CHANNELS * inputs) * sizeof(int16_t), error);
    if (!self)
        return NULL;
    /* Half a filter of silence comes first, so that the sound is not delayed. */
    *self = (resampler){{resample, finish, destroy, NULL},
                        next,
                        (uint64_t)llround(ldexp(from / to, 32)),
                        .taps = taps,
                        .held = taps / 2 - 1,
                        .rows = self->room,
                        .inputs = {self->room + rows, self->room + rows + inputs}};
    mixer_filter_design(whole, to, self->rows);
    return &self->stage;
}
