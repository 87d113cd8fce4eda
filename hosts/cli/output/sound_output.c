#include "hosts/cli/output/sound_output.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hosts/cli/terminal/clock.h"
#include "hosts/common/files/output_file.h"
#include "hosts/common/files/paths.h"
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

static sound_stage *raw_output_open(const sound_setup *setup, msx_error *error)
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

static sound_stage *silent_output_open(const sound_setup *setup, msx_error *error)
{
    silent_output *output = allocate_zeroed(sizeof *output, error);
    if (!output)
        return NULL;
    *output = (silent_output){
        {silent_write, silent_finish, silent_destroy, NULL}, setup->rate, clock_us()};
    return &output->stage;
}

/* --- Choosing a stage */

static bool is_stream(const char *path)
{
    struct stat info;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &info) == 0 && (S_ISCHR(info.st_mode) || S_ISFIFO(info.st_mode)));
}

bool sound_format_for(const char *path, sound_format *format, msx_error *error)
{
    if (name_has_ending(path, ".wav"))
        *format = SOUND_WAV;
    else if (name_has_ending(path, ".flac"))
        *format = SOUND_FLAC;
    else if (name_has_ending(path, ".raw") || is_stream(path))
        *format = SOUND_RAW;
    else
        return error_set(
            error,
            "cannot tell the format; end the name with .wav, .flac, .raw, .vgm, .vgz or .svg");
    return true;
}

static sound_stage *open_module(const char *name, const sound_setup *setup, msx_error *error)
{
    sound_stage_opener *open_stage =
        (sound_stage_opener *)module_symbol(name, SOUND_MODULE_ENTRY_NAME, error);
    return open_stage ? open_stage(setup, error) : NULL;
}

sound_stage *sound_output_open(const sound_setup *setup, msx_error *error)
{
    if (setup->format == SOUND_RAW)
        return raw_output_open(setup, error);
    if (setup->format == SOUND_NONE)
        return silent_output_open(setup, error);
    return open_module(setup->format == SOUND_CARD ? "sdl-output" : "sndfile-output", setup, error);
}

sound_stage *sound_resampler_open(double from, uint32_t to, sound_stage *next, msx_error *error)
{
    return open_module("soxr-resampler",
                       &(sound_setup){.source_rate = from, .rate = to, .next = next}, error);
}

void sound_output_close(sound_stage *output)
{
    if (output)
        output->destroy(output);
}
