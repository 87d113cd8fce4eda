/* Which tone of the wave ROM plays which key, and at what tuning and envelope.
 *
 * The figures are those of the MWM BASIC driver v1.17, by Remco Schrijvers (Moonsoft) and Marcel
 * Delorme. docs/moonblaster.md has the credits. */
#ifndef DRIVERS_MOONBLASTER_TABLES_H
#define DRIVERS_MOONBLASTER_TABLES_H

#include <stdbool.h>
#include <stdint.h>

enum { MB_SEMITONES = 12, MB_SCALES = 201, MB_SPLITS = 559, MB_SETTINGS = 5 };
enum { MB_DRUM_SET = 175, MB_ROM_PATCHES, MB_FIRST_DRUM = 36, MB_LAST_DRUM = 89 };

/* For wave registers 80h, 98h, B0h, C8h and E0h. One of -1 is left as the tone's header has it. */
typedef int16_t mb_settings[MB_SETTINGS];

/* It has the keys from the limit of the split before it, up to but without its own. */
typedef struct mb_split {
    uint8_t limit;
    uint16_t tone;
    uint8_t base; /* the note of its first key */
    uint8_t scale;
} mb_split;

typedef struct mb_patch {
    uint16_t first_split;
    uint8_t split_count;
    bool transposes;
    mb_settings settings;
} mb_patch;

typedef struct mb_drum {
    uint16_t tone, pitch;
    mb_settings settings;
} mb_drum;

extern const mb_patch mb_patches[MB_ROM_PATCHES];
extern const mb_split mb_splits[MB_SPLITS];
extern const mb_drum mb_drums[MB_LAST_DRUM - MB_FIRST_DRUM + 1];
/* An F-number for each semitone. 2048 more is the next octave. */
extern const uint16_t mb_scales[MB_SCALES][MB_SEMITONES];

#endif
