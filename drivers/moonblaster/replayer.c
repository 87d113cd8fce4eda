#include "drivers/moonblaster/replayer.h"

#include <string.h>

enum { TIMER = 0x02, TIMER_CONTROL = 0x04, NOTE_SELECT = 0x08, RHYTHM = 0xBD, PAIRS = 0x104 };
enum { TIMER_RUNS = 0x01, OTHER_TIMER_MASKED = 0x20, CLEAR_FLAGS = 0x80, SPLIT_AT_BIT_8 = 0x40 };

/* In the command's cell. */
enum { FASTEST = 23, END_OF_PATTERN = 24, SPEED_ZERO = 25 };
enum { FIRST_TRANSPOSITION = 28, TRANSPOSITION_ZERO = 52, LAST_FM_COMMAND = 75 };
enum { FIRST_RATE = 77, LAST_RATE = 210 };

/* How many ticks before a row is played it is fetched. A Z80 needs that time to prepare it. */
static unsigned lead(const mb_song *song)
{
    return song->is_fm ? 1 : 2;
}

static msx_ticks timer_period(const mb_replayer *self)
{
    return (msx_ticks)(256 - self->port.written[TIMER]) * MB_TIMER_STEP;
}

void mb_replayer_start(mb_replayer *self, const mb_song *song, const mb_kit *kit, msxbus *bus,
                       msx_ticks end)
{
    *self = (mb_replayer){.song = song,
                          .speed = song->speed,
                          .count = song->speed - lead(song) - 1,
                          .next_row = MB_ROWS};
    mb_port *port = &self->port;
    mb_port_start(port, bus, song->rate, end);
    if (kit->wave_count)
        mb_kit_upload(kit, port);
    mb_port_write(port, MB_FM_MODE, MB_UNLOCKED);
    if (song->is_fm) {
        mb_port_write(port, NOTE_SELECT, SPLIT_AT_BIT_8);
        mb_port_write(port, PAIRS, (1U << song->pairs) - 1);
    }
    mb_port_write(port, MB_MEMORY_MODE, MB_HEADERS_IN_RAM);
    for (unsigned t = 0; t < song->fm_tracks; t++)
        mb_fm_start(&self->fm[t], song, port, t);
    for (unsigned t = song->first_wave_track; t < MB_TRACKS; t++)
        mb_wave_start(&self->wave[t], song, kit, port, t);
    if (song->is_fm)
        mb_port_write(port, RHYTHM, song->rhythm);

    mb_port_write(port, TIMER, 256 - song->rate);
    msx_ticks started = mb_port_write(port, TIMER_CONTROL, OTHER_TIMER_MASKED | TIMER_RUNS);
    /* The timer's steps count from power-on. */
    self->next_overflow = started - started % MB_TIMER_STEP + timer_period(self);
}

static void stop(mb_replayer *self)
{
    const mb_song *song = self->song;
    for (unsigned t = 0; t < song->fm_tracks; t++)
        mb_fm_stop(&self->fm[t]);
    if (!song->is_fm) {
        mb_port_write(&self->port, TIMER_CONTROL, CLEAR_FLAGS);
        mb_port_write(&self->port, TIMER_CONTROL, 0);
    }
    for (unsigned t = song->first_wave_track; t < MB_TRACKS; t++)
        mb_wave_stop(&self->wave[t]);
    if (song->is_fm) {
        mb_port_write(&self->port, TIMER_CONTROL, CLEAR_FLAGS);
        mb_port_write(&self->port, TIMER_CONTROL, 0);
    }
    mb_port_wait_until(&self->port, self->next_overflow);
}

/* False at the end of the song. */
static bool fetch_row(mb_replayer *self)
{
    const mb_song *song = self->song;
    if (self->next_row == MB_ROWS) {
        if (self->next_position == song->positions) {
            if (song->loop_position == MB_NO_LOOP)
                return false;
            self->next_position = song->loop_position;
        }
        self->pattern = song->patterns[song->order[self->next_position++]];
        self->next_row = 0;
    }
    memcpy(self->cells, self->pattern[self->next_row++], MB_CELLS);
    return true;
}

static void prepare_wave_notes(mb_replayer *self, unsigned first, unsigned end)
{
    for (unsigned t = first; t < end; t++)
        if (mb_is_note(self->cells[t]) &&
            !mb_wave_prepare(&self->wave[t], self->cells[t], self->transposition))
            self->cells[t] = 0;
}

/* In the tick before the row. */
static void finish_preparing(mb_replayer *self)
{
    const mb_song *song = self->song;
    for (unsigned t = 0; t < song->fm_tracks; t++) {
        if (mb_is_note(self->cells[t])) {
            self->fm[t].effect.is_on = false;
            mb_fm_prepare(&self->fm[t], self->cells[t], self->transposition);
        }
    }
    for (unsigned t = song->first_wave_track; t < MB_TRACKS; t++)
        if (mb_is_note(self->cells[t]))
            self->wave[t].effect.is_on = false;
    prepare_wave_notes(self, song->is_fm ? song->first_wave_track : MB_TRACKS / 2, MB_TRACKS);
}

static void obey(mb_replayer *self, uint8_t command)
{
    if (!command || (self->song->is_fm && command > LAST_FM_COMMAND))
        return;
    if (command < FASTEST)
        self->speed = (unsigned)(SPEED_ZERO - command);
    else if (command == FASTEST)
        self->speed = lead(self->song) + 1;
    else if (command == END_OF_PATTERN)
        self->next_row = MB_ROWS;
    else if (command >= FIRST_TRANSPOSITION && command < FIRST_RATE)
        self->transposition = command - TRANSPOSITION_ZERO;
    else if (command >= FIRST_RATE && command <= LAST_RATE)
        mb_port_write(&self->port, TIMER, command - (unsigned)FIRST_RATE);
}

static void play_row(mb_replayer *self)
{
    const mb_song *song = self->song;
    for (unsigned t = song->first_wave_track; t < MB_TRACKS; t++)
        if (mb_is_note(self->cells[t]))
            mb_wave_load(&self->wave[t]);
    for (unsigned t = 0; t < song->fm_tracks; t++)
        mb_fm_play(&self->fm[t], self->cells[t]);
    mb_port_wait_for_load(&self->port);
    for (unsigned t = song->first_wave_track; t < MB_TRACKS; t++)
        mb_wave_play(&self->wave[t], self->cells[t]);
    obey(self, self->cells[MB_COMMAND]);
}

static bool is_time_to_fetch(const mb_replayer *self)
{
    return self->count + lead(self->song) == self->speed;
}

mb_milestone mb_replayer_await_tick(mb_replayer *self)
{
    mb_port_wait_until(&self->port, self->next_overflow);
    self->next_overflow += timer_period(self);
    mb_port_write(&self->port, TIMER_CONTROL, CLEAR_FLAGS | TIMER_RUNS);
    self->count++;
    if (!is_time_to_fetch(self) || self->next_row < MB_ROWS)
        return MB_ON_THE_WAY;
    if (self->next_position == self->song->positions)
        return MB_PASS_IS_OVER;
    return self->next_position == self->song->loop_position ? MB_AT_LOOP : MB_ON_THE_WAY;
}

void mb_replayer_play_tick(mb_replayer *self)
{
    const mb_song *song = self->song;
    for (unsigned t = 0; t < song->fm_tracks; t++)
        mb_fm_slide(&self->fm[t]);
    for (unsigned t = song->first_wave_track; t < MB_TRACKS; t++)
        mb_wave_slide(&self->wave[t]);

    if (is_time_to_fetch(self)) {
        if (!fetch_row(self)) {
            stop(self);
            return;
        }
        if (!song->is_fm)
            prepare_wave_notes(self, 0, MB_TRACKS / 2);
    }
    if (self->count + 1 == self->speed) {
        finish_preparing(self);
    } else if (self->count == self->speed) {
        self->count = 0;
        play_row(self);
    }
}

bool mb_replayer_has_asked_for_kit(const mb_replayer *self)
{
    for (unsigned t = 0; t < MB_TRACKS; t++)
        if (self->wave[t].has_asked_for_kit)
            return true;
    return false;
}
