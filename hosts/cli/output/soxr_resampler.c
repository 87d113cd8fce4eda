/* The module that changes the rate, with libsoxr. */
#include <soxr.h>
#include <stdlib.h>

#include "hosts/cli/output/sound_output.h"
#include "util/error.h"

#define BLOCK_FRAMES 4096

typedef struct resampler {
    sound_stage stage;
    sound_stage *next;
    soxr_t soxr;
} resampler;

/* NULL frames tell libsoxr that the sound has ended. */
static bool resample(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    resampler *self = (resampler *)stage;
    int16_t block[BLOCK_FRAMES * SOUND_CHANNELS];
    size_t used, made;
    do {
        soxr_error_t failure =
            soxr_process(self->soxr, frames, count, &used, block, BLOCK_FRAMES, &made);
        if (failure)
            return error_set(error, "cannot resample: %s", failure);
        if (made > 0 && !self->next->write(self->next, block, made, error))
            return false;
        if (frames) {
            frames += used * SOUND_CHANNELS;
            count -= used;
        }
    } while (count > 0 || made == BLOCK_FRAMES);
    return true;
}

static bool resampler_finish(sound_stage *stage, msx_error *error)
{
    return resample(stage, NULL, 0, error);
}

static void resampler_destroy(sound_stage *stage)
{
    soxr_delete(((resampler *)stage)->soxr);
    free(stage);
}

sound_stage *sound_module_open(const sound_setup *setup, msx_error *error)
{
    /* Dither would make two runs differ, and silence hiss. */
    soxr_io_spec_t io = soxr_io_spec(SOXR_INT16_I, SOXR_INT16_I);
    io.flags |= SOXR_NO_DITHER;
    soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    soxr_error_t failure = "out of memory";
    resampler *self = malloc(sizeof *self);
    if (self) {
        *self = (resampler){{resample, resampler_finish, resampler_destroy, NULL},
                            setup->next,
                            soxr_create(setup->source_rate, setup->rate, SOUND_CHANNELS, &failure,
                                        &io, &quality, NULL)};
        if (self->soxr)
            return &self->stage;
    }
    free(self);
    error_set(error, "cannot resample: %s", failure);
    return NULL;
}
