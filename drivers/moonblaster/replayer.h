/* Steps through a song, a tick of timer 1 at a time, with the original replayers' writes in their
 * order. It works the timer's overflows out, and does not poll for them. */
#ifndef DRIVERS_MOONBLASTER_REPLAYER_H
#define DRIVERS_MOONBLASTER_REPLAYER_H

#include "drivers/moonblaster/fm_track.h"
#include "drivers/moonblaster/wave_track.h"

typedef struct mb_replayer {
    const mb_song *song;
    mb_port port;
    mb_fm_track fm[MB_FM_CHANNELS];
    mb_wave_track wave[MB_TRACKS]; /* by track */

    msx_ticks next_overflow;
    unsigned speed, count; /* of the ticks in a row */
    unsigned next_position, next_row;
    const uint8_t (*pattern)[MB_CELLS];
    uint8_t cells[MB_CELLS];
    int transposition;
} mb_replayer;

/* Where a tick stands in the song. */
typedef enum mb_milestone {
    MB_ON_THE_WAY,
    MB_AT_LOOP,     /* it reaches the loop position for the first time */
    MB_PASS_IS_OVER /* it goes back there, or ends the song */
} mb_milestone;

/* Uploads the kit, and sets up the chip. `bus` may be NULL. Nothing happens after `end`. */
void mb_replayer_start(mb_replayer *replayer, const mb_song *song, const mb_kit *kit, msxbus *bus,
                       msx_ticks end);

/* Waits for the timer, and answers it. A pass ends between this and mb_replayer_play_tick. */
mb_milestone mb_replayer_await_tick(mb_replayer *replayer);
/* The last tick of a song with no loop lasts its time, so that the notes die away. */
void mb_replayer_play_tick(mb_replayer *replayer);

/* Whether a note so far was for a wave of a kit. */
bool mb_replayer_has_asked_for_kit(const mb_replayer *replayer);

#endif
