/* Dry notes from a SoundFont, through FluidSynth. */
#ifndef ROMS_FREE_SOUNDFONT_H
#define ROMS_FREE_SOUNDFONT_H

#include "msxbus/msx_plugin.h"

typedef struct soundfont soundfont;

/* What the file says of itself, in printable ASCII. Each may be empty. */
typedef struct soundfont_credits {
    char name[80], copyright[160], comment[160];
} soundfont_credits;

soundfont *soundfont_open(const char *path, soundfont_credits *credits, msx_error *error);
void soundfont_close(soundfont *font);

enum { KIT_BANK = 128 };

/* Holds a key for `count` samples at FULL_RATE. False if there is no such program or kit. */
bool soundfont_play(soundfont *font, int bank, int program, int key, float *samples, size_t count);

#endif
