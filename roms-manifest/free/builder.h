/* Makes a free stand-in for the YRW801 from a General MIDI SoundFont. It needs FluidSynth, so it is
 * a module, modules/rom-builder.la, which only `moonsound rom build` loads. */
#ifndef ROMS_FREE_BUILDER_H
#define ROMS_FREE_BUILDER_H

#include "msxbus/msx_plugin.h"
#include "util/free_rom.h"

typedef struct free_rom_job {
    const char *soundfont; /* a path */
    void *context;
    /* After each tone. Returning false gives up. */
    bool (*progress)(void *context, unsigned done, unsigned total);
} free_rom_job;

/* The same SoundFont gives the same bytes. An error names the SoundFont. */
typedef bool free_rom_builder(const free_rom_job *job, uint8_t image[FREE_ROM_SIZE],
                              msx_error *error);

/* The one symbol that the module exports. */
#define FREE_ROM_ENTRY_NAME "free_rom_build"
free_rom_builder free_rom_build;

#endif
