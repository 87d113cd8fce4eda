/* What a timeline remembers: a fixed number of cells, which each cover more time as a run grows. */
#ifndef HOSTS_CLI_OUTPUT_HISTORY_H
#define HOSTS_CLI_OUTPUT_HISTORY_H

#include "hosts/common/message.h"
#include "hosts/player/voices.h"

enum { HISTORY_CELLS = 4096, HISTORY_TAGS = 16 };

typedef struct history_cell {
    uint64_t keys[VIEW_KEYS / 64]; /* the set of those that were held */
    int32_t tone;                  /* of one of them, or -1 */
    uint8_t level;                 /* the highest */
    bool onset;                    /* a note began */
} history_cell;

typedef struct history_lane {
    history_cell cells[HISTORY_CELLS];
    uint64_t notes;
    bool used, sampled;
} history_lane;

typedef struct history_tag {
    const msx_warning_tag *tag;
    uint64_t count;
    msx_ticks first_time;
    char first_text[VIEW_TEXT_SIZE]; /* clean */
    bool cells[HISTORY_CELLS];
} history_tag;

typedef struct history {
    view_voices voices;
    history_lane *lanes; /* one for each voice */
    history_tag tags[HISTORY_TAGS];
    size_t tag_count;
    unsigned shift; /* a cell is 2^shift ticks */
    msx_ticks end;
} history;

/* The cell for a time. If that lies past the last, all cells grow first. */
size_t history_reach(history *past, msx_ticks time);

void history_merge(history_cell *into, const history_cell *other);

static inline bool history_has_key(const history_cell *cell, unsigned key)
{
    return cell->keys[key / 64] >> key % 64 & 1;
}

enum { SVG_PLOT_WIDTH = 900, SVG_LEFT = 120, SVG_RIGHT = 48, SVG_MARGIN = 16 };

void svg_write(const history *past, const char *title, FILE *file);

/* Draws a voice with its labels, from (0, 0) to (SVG_PLOT_WIDTH, height). */
void svg_lane(const history *past, size_t voice, int height, FILE *file);

/* The first cell under a column of pixels, and the last. */
void svg_cells_at(const history *past, int x, size_t *first, size_t *last);

#endif
