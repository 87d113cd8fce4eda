#include "hosts/player/chain.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "hosts/common/files/module.h"
#include "hosts/common/files/output_file.h"
#include "util/error.h"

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
