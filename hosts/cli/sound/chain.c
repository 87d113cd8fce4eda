#include "hosts/cli/sound/chain.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "hosts/cli/module.h"
#include "msxbus/error.h"

static bool is_stream(const char *path)
{
    struct stat info;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &info) == 0 && (S_ISCHR(info.st_mode) || S_ISFIFO(info.st_mode)));
}

bool sound_format_for(const char *path, sound_format *format, msx_error *error)
{
    const char *dot = strrchr(path, '.'), *ending = dot ? dot : "";
    if (strcasecmp(ending, ".wav") == 0)
        *format = SOUND_WAV;
    else if (strcasecmp(ending, ".flac") == 0)
        *format = SOUND_FLAC;
    else if (strcasecmp(ending, ".raw") == 0 || is_stream(path))
        *format = SOUND_RAW;
    else
        return msxbus_fail(error, "cannot tell the format; end the name with .wav, .flac or .raw");
    return true;
}

static sound_stage *open_module(const char *name, const sound_setup *setup, msx_error *error)
{
    sound_stage_opener *open_stage =
        (sound_stage_opener *)module_symbol(name, SOUND_MODULE_ENTRY_NAME, error);
    return open_stage ? open_stage(setup, error) : NULL;
}

bool sound_chain_open(sound_chain *chain, const msx_stream_info *stream, uint32_t clock,
                      sound_setup setup, msx_error *error)
{
    uint64_t per_second = (uint64_t)clock * stream->frames;
    setup.source_rate = (double)per_second / stream->cycles;
    bool resampling = setup.rate != 0 && setup.rate != setup.source_rate;
    if (setup.rate == 0)
        setup.rate = (uint32_t)((per_second + stream->cycles / 2) / stream->cycles);
    if (setup.format == SOUND_RAW)
        chain->output = raw_output_open(&setup, error);
    else if (setup.format == SOUND_NONE)
        chain->output = silent_output_open(&setup, error);
    else
        chain->output = open_module(setup.format == SOUND_CARD ? "sdl-output" : "sndfile-output",
                                    &setup, error);
    if (!chain->output || !resampling)
        return chain->output != NULL;
    setup.next = chain->output;
    chain->resampler = open_module("soxr-resampler", &setup, error);
    return chain->resampler != NULL;
}

bool sound_chain_write(sound_chain *chain, const int16_t *frames, size_t count, msx_error *error)
{
    sound_stage *first = chain->resampler ? chain->resampler : chain->output;
    return first->write(first, frames, count, error);
}

bool sound_chain_finish(sound_chain *chain, msx_error *error)
{
    return (!chain->resampler || chain->resampler->finish(chain->resampler, error)) &&
           (!chain->output || chain->output->finish(chain->output, error));
}

void sound_chain_free(sound_chain *chain)
{
    if (chain->resampler)
        chain->resampler->destroy(chain->resampler);
    if (chain->output)
        chain->output->destroy(chain->output);
    *chain = (sound_chain){0};
}
