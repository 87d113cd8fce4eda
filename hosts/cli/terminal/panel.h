/* The lines of the live display, fitted to a window. */
#ifndef HOSTS_CLI_TERMINAL_PANEL_H
#define HOSTS_CLI_TERMINAL_PANEL_H

#include "hosts/common/text.h"
#include "hosts/player/voices.h"

typedef struct panel_meter {
    uint8_t level;
    uint8_t key; /* VIEW_NO_PITCH unless a note is held */
} panel_meter;

typedef struct panel {
    const view_voices *voices;
    const panel_meter *meters;
    char title[VIEW_TEXT_SIZE]; /* clean */
    uint64_t seconds, length;   /* the length may be MSX_NEVER */
    bool paused, has_keys;
    bool unicode, colour;
    size_t columns, rows; /* the most that it may fill */
} panel;

/* Starts each line by moving down to it, and overwrites what was there. Returns how many. */
size_t panel_draw(const panel *shown, FILE *out);

#endif
