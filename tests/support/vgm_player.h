/* Plays a log in this process, and keeps what a host would learn of it. */
#ifndef TESTS_VGM_PLAYER_H
#define TESTS_VGM_PLAYER_H

#include "drivers/driver.h"

typedef struct played_log {
    bool usable;
    char messages[1000]; /* notices, warnings' tags and the fault, a line each */
    char title[SONG_HEADING_SIZE];
    char devices[1000]; /* the options of each, a line each */
    char writes[4000];  /* the first ones, as "tick port register=value" with a comma after each */
    size_t write_count;
    int volume;
    msx_ticks fade_start, fade_length, length, end;
    uint64_t last_place;
    msxbus *bus; /* as the log left it, until the next is played */
} played_log;

/* `sram` stands for the user's flag, and may be NULL. */
const played_log *play_log(const char *name, unsigned loops, const char *sram);

/* How many notes a voice of the first device has started. Only OPN devices make sound here. */
unsigned played_notes(const played_log *log, size_t voice);

#endif
