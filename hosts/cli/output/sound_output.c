/* The outputs that need no library. */
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hosts/cli/terminal/clock.h"
#include "hosts/player/sound_stage.h"
#include "util/error.h"

/* --- Bare 16-bit little-endian frames */

/* What a pipe holds. */
#define BLOCK_SIZE ((size_t)64 << 10)

typedef struct raw_output {
    sound_stage stage;
    int descriptor;
    const volatile sig_atomic_t *interrupted;
    size_t size;
    uint8_t block[BLOCK_SIZE];
} raw_output;

/* Not through stdio, which would split the block and block again after Ctrl-C. */
static bool write_block(sound_stage *stage, msx_error *error)
{
    raw_output *output = (raw_output *)stage;
    for (size_t done = 0; done < output->size && !*output->interrupted;) {
        ssize_t count = write(output->descriptor, output->block + done, output->size - done);
        if (count < 0)
            return error_set(error, "cannot write: %s", strerror(errno));
        done += (size_t)count;
    }
    output->size = 0;
    return true;
}

static bool raw_write(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    raw_output *output = (raw_output *)stage;
    for (size_t left = count * SOUND_FRAME_SIZE; left > 0;) {
        size_t room = BLOCK_SIZE - output->size, size = left < room ? left : room;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        swab(frames, output->block + output->size, (ssize_t)size);
#else
        memcpy(output->block + output->size, frames, size);
#endif
        output->size += size;
        frames += size / sizeof *frames;
        left -= size;
        if (output->size == BLOCK_SIZE && !write_block(stage, error))
            return false;
    }
    return true;
}

static void raw_destroy(sound_stage *stage)
{
    free(stage);
}

sound_stage *raw_output_open(const sound_setup *setup, msx_error *error)
{
    raw_output *output = allocate_zeroed(sizeof *output, error);
    if (!output)
        return NULL;
    output->stage = (sound_stage){raw_write, write_block, raw_destroy, NULL};
    output->descriptor = fileno(setup->file);
    output->interrupted = setup->interrupted;
    return &output->stage;
}

/* --- No sound card: the frames are dropped, at the pace at which one would play them */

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
