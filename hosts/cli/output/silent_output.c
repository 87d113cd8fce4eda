/* Stands in for a sound card: drops the frames, at the pace at which one would play them. */
#include <poll.h>
#include <stdlib.h>

#include "hosts/cli/terminal/clock.h"
#include "hosts/player/stage.h"
#include "util/error.h"

typedef struct silent_output {
    sound_stage stage;
    uint32_t rate;
    int64_t due_us;
} silent_output;

static bool silent_write(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    (void)frames;
    (void)error;
    silent_output *output = (silent_output *)stage;
    poll(NULL, 0, clock_pace(&output->due_us, (double)count / output->rate));
    return true;
}

static bool silent_finish(sound_stage *stage, msx_error *error)
{
    return silent_write(stage, NULL, 0, error);
}

static void silent_destroy(sound_stage *stage)
{
    free(stage);
}

sound_stage *silent_output_open(const sound_setup *setup, msx_error *error)
{
    silent_output *output = allocate_zeroed(sizeof *output, error);
    if (!output)
        return NULL;
    *output = (silent_output){
        {silent_write, silent_finish, silent_destroy, NULL}, setup->rate, clock_us()};
    return &output->stage;
}
