/* What play shows on a terminal: the title, the time and a meter for each voice, and its keys.
 * It stays below all other text. Every function takes a NULL view, and then does nothing. */
#ifndef HOSTS_CLI_TERMINAL_METERS_H
#define HOSTS_CLI_TERMINAL_METERS_H

#include <stdio.h>

#include "hosts/common/message.h"
#include "hosts/player/voice_states.h"
#include "msxbus/msxbus.h"

typedef struct panel_meter {
    uint8_t level;
    uint8_t key;          /* VOICE_NO_PITCH unless a note is held */
    const msx_tone *tone; /* or NULL */
} panel_meter;

typedef struct panel {
    const voice_states *voices;
    const panel_meter *meters;
    char title[SAFE_TEXT_SIZE]; /* clean */
    uint64_t seconds, length;   /* the length may be MSX_NEVER */
    bool paused, has_keys;
    bool unicode, colour;
    size_t columns, rows; /* the most that it may fill */
} panel;

/* Starts each line by moving down to it, and overwrites what was there. Returns how many. */
size_t panel_draw(const panel *shown, FILE *out);

typedef struct meters meters;

typedef struct meters_setup {
    msxbus *bus;       /* with all devices attached */
    FILE *stream;      /* standard error */
    const char *title; /* any bytes; it is copied */
    msx_ticks length;  /* or MSX_NEVER */
    unsigned delay_ms; /* from the sink to the ear: the sound card's queue */
    /* Optional. Stops and restarts the sound card, so that a pause need not drain its queue. */
    void (*pause)(void *context, bool paused);
    void *context;
} meters_setup;

typedef enum meters_request {
    METERS_GO_ON,
    METERS_NEXT,
    METERS_PREVIOUS,
    METERS_FORWARDS,
    METERS_BACKWARDS,
    METERS_QUIT
} meters_request;

/* Call it before the run. NULL if the stream is not a terminal that can show it. */
meters *meters_open(const meters_setup *setup);

/* Call it from the sound sink, each time, after the sound card has taken the frames. It sleeps for
 * as long as the user pauses, or until interrupt_signal is set.
 * `may_draw` is false while a program's line of text is unfinished. `may_read_keys` is false if
 * standard input belongs to the program; if it reads keys, call terminal_give_back at the end. */
meters_request meters_update(meters *view, bool may_draw, bool may_read_keys);

/* Call it before printing anything else. The next update brings the display back. */
void meters_erase(meters *view);

/* Erases it too. Call it before the bus is destroyed. */
void meters_close(meters *view);

#endif
