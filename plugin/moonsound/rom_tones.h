/* The instruments in the YRW801 and its free stand-in. Keys and roots come from the pitch figures
 * of Linux's OPL4 driver, compared with MoonBlaster's tables and with a dump. The names are
 * model-labelled, from the drivers' use and from spectra: nobody has listened to the tones. */
#ifndef MOONSOUND_ROM_TONES_H
#define MOONSOUND_ROM_TONES_H

#include "msxbus/msx_plugin.h"

enum { ROM_TONES = 330 };

/* By number. An unused one has no name. */
extern const msx_tone rom_tones[ROM_TONES];

#endif
