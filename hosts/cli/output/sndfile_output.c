/* The module that writes WAV and FLAC, with libsndfile. */
#include <errno.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

#include "hosts/cli/output/sound_output.h"
#include "util/error.h"

/* WAV counts its bytes in 32 bits; this leaves room for the header. */
#define WAV_MAX_FRAMES ((UINT32_MAX - 4096) / SOUND_FRAME_SIZE)

/* Above the first, FLAC counts in tens of hertz. */
enum { FLAC_MAX_EXACT_RATE = 65535, FLAC_MAX_RATE = 655350 };

typedef struct sndfile_output {
    sound_stage stage;
    SNDFILE *encoder;
    uint64_t frames_left;
    FILE *file;
    sf_count_t length;
    int failure; /* an errno, kept here since libsndfile loses those of FLAC's last block */
} sndfile_output;

static sf_count_t file_length(void *context)
{
    return ((sndfile_output *)context)->length;
}

static sf_count_t file_tell(void *context)
{
    return ftello(((sndfile_output *)context)->file);
}

static sf_count_t file_seek(sf_count_t offset, int whence, void *context)
{
    sndfile_output *output = context;
    if (fseeko(output->file, offset, whence) != 0)
        output->failure = errno;
    return file_tell(output);
}

static sf_count_t file_write(const void *bytes, sf_count_t size, void *context)
{
    sndfile_output *output = context;
    if (fwrite(bytes, 1, (size_t)size, output->file) != (size_t)size)
        output->failure = errno;
    sf_count_t position = file_tell(output);
    if (position > output->length)
        output->length = position;
    return output->failure ? 0 : size;
}

static bool check_result(const sndfile_output *output, int code, msx_error *error)
{
    return (!output->failure && code == SF_ERR_NO_ERROR) ||
           error_set(error, "cannot write: %s",
                     output->failure ? strerror(output->failure) : sf_error_number(code));
}

static bool sndfile_write(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    sndfile_output *output = (sndfile_output *)stage;
    if (count > output->frames_left)
        return error_set(error, "the sound passes the 4 GB of a WAV file; write .flac instead");
    output->frames_left -= count;
    sf_writef_short(output->encoder, frames, (sf_count_t)count);
    return check_result(output, sf_error(output->encoder), error);
}

static bool sndfile_finish(sound_stage *stage, msx_error *error)
{
    sndfile_output *output = (sndfile_output *)stage;
    int code = sf_close(output->encoder);
    output->encoder = NULL;
    return check_result(output, code, error);
}

static void sndfile_destroy(sound_stage *stage)
{
    sndfile_output *output = (sndfile_output *)stage;
    if (output->encoder)
        sf_close(output->encoder);
    free(output);
}

/* Fewer programs read RF64, so it is only for sound that is known not to fit. */
static int container_for(const sound_setup *setup)
{
    if (setup->format == SOUND_FLAC)
        return SF_FORMAT_FLAC;
    uint64_t max_frames = WAV_MAX_FRAMES;
    double frames = setup->seconds * (setup->rate + 1.0);
    return frames > (double)max_frames ? SF_FORMAT_RF64 : SF_FORMAT_WAV;
}

static bool start_encoder(sndfile_output *output, const sound_setup *setup, msx_error *error)
{
    if (ftello(setup->file) < 0)
        return error_set(error, "WAV and FLAC cannot go to a pipe; write .raw or - instead");
    int container = container_for(setup), rate = (int)setup->rate;
    if (container == SF_FORMAT_FLAC && rate > FLAC_MAX_RATE)
        return error_set(error, "FLAC holds rates up to %d Hz; lower it with --rate, or write .wav",
                         FLAC_MAX_RATE);
    if (container == SF_FORMAT_FLAC && rate > FLAC_MAX_EXACT_RATE)
        rate = (rate + 5) / 10 * 10;
    output->frames_left = container == SF_FORMAT_WAV ? WAV_MAX_FRAMES : UINT64_MAX;
    SF_VIRTUAL_IO io = {file_length, file_seek, NULL, file_write, file_tell};
    SF_INFO info = {
        .samplerate = rate, .channels = SOUND_CHANNELS, .format = container | SF_FORMAT_PCM_16};
    output->encoder = sf_open_virtual(&io, SFM_WRITE, &info, output);
    /* Without this, a FLAC file with no frames gets no header either. */
    if (output->encoder)
        sf_command(output->encoder, SFC_UPDATE_HEADER_NOW, NULL, 0);
    return check_result(output, sf_error(output->encoder), error);
}

sound_stage *sound_module_open(const sound_setup *setup, msx_error *error)
{
    sndfile_output *output = allocate_zeroed(sizeof *output, error);
    if (!output)
        return NULL;
    *output = (sndfile_output){{sndfile_write, sndfile_finish, sndfile_destroy, NULL},
                               .file = setup->file};
    if (start_encoder(output, setup, error))
        return &output->stage;
    sndfile_destroy(&output->stage);
    return NULL;
}
