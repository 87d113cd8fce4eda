#include "hosts/common/files/optional_parts.h"

#include <string.h>

#include "util/error.h"

static const struct {
    const char *module, *part, *libraries, *packages;
} parts[] = {
    {"sdl-output", "live sound", "SDL 2", "libsdl2-dev"},
    {"sndfile-output", "WAV and FLAC output", "libsndfile", "libsndfile1-dev"},
    {"soxr-resampler", "rate conversion", "soxr", "libsoxr-dev"},
    {"libedit-editor", "the BASIC prompt's line editor", "libedit", "libedit-dev"},
    {"openmsx-bridge", "the openMSX bridge", "Tcl and soxr", "tcl8.6-dev, libsoxr-dev"},
    {"rom-builder", "'rom build'", "FluidSynth and soxr", "libfluidsynth-dev, libsoxr-dev"},
};

void optional_part_explain(const char *module, msx_error *error)
{
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (strcmp(module, parts[i].module) == 0)
            error_set(error, "this build was made without %s, which needs %s (on Debian: %s)",
                      parts[i].part, parts[i].libraries, parts[i].packages);
}
