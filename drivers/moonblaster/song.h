/* A wave song (.MWM) or an FM song (.MFM) that has been read and checked. */
#ifndef DRIVERS_MOONBLASTER_SONG_H
#define DRIVERS_MOONBLASTER_SONG_H

#include "drivers/moonblaster/file.h"
#include "drivers/moonblaster/text.h"

enum { MB_TRACKS = 24, MB_COMMAND = MB_TRACKS, MB_CELLS, MB_ROWS = 16, MB_PATTERNS = 80 };
enum { MB_LAST_NOTE = 96, MB_NO_LOOP = 255, MB_FM_CHANNELS = 18 };
enum { MB_TITLE_SIZE = 50, MB_KIT_NAME_SIZE = 8 };
enum { MB_FM_INSTRUMENTS = 24, MB_FM_INSTRUMENT_SIZE = 11, MB_PAIR_INSTRUMENTS = 12 };

/* Its pointers are into the file. */
typedef struct mb_song {
    mb_file file;
    bool is_fm;
    char title[MB_TEXT_ROOM(MB_TITLE_SIZE)], kit_name[MB_TEXT_ROOM(MB_KIT_NAME_SIZE)];

    unsigned positions, loop_position;
    const uint8_t *order;
    uint8_t patterns[MB_PATTERNS][MB_ROWS][MB_CELLS];
    unsigned speed; /* ticks in a row */
    unsigned rate;  /* timer steps in a tick */

    const uint8_t *pans, *detunes, *starts; /* by track */
    unsigned presets, first_wave_track;
    const uint8_t *patches, *volumes; /* by preset, from 0 */
    const uint8_t *modulations, *modulations_end;
    const uint8_t *extra_lfos;

    /* An FM song's first tracks play on pairs of channels, with 4 operators. */
    unsigned pairs, fm_tracks;
    const uint8_t *instruments, *pair_instruments;
    uint8_t rhythm; /* for FM register BDh */
} mb_song;

bool mb_song_recognise(const uint8_t *head, size_t size);

/* For what was recognised. `song` starts as zeros, and is to be freed even after a failure. */
bool mb_song_read(mb_song *song, input *source, msx_error *error);
void mb_song_free(mb_song *song);

static inline bool mb_is_note(uint8_t cell)
{
    return cell >= 1 && cell <= MB_LAST_NOTE;
}

static inline int mb_signed(unsigned byte)
{
    return (int)(byte & 0x7F) - (int)(byte & 0x80);
}

#endif
