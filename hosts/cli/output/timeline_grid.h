/* What a timeline remembers: a fixed number of cells, which each cover more time as a run grows. */
#ifndef HOSTS_CLI_OUTPUT_TIMELINE_GRID_H
#define HOSTS_CLI_OUTPUT_TIMELINE_GRID_H

#include "hosts/common/message.h"
#include "hosts/player/voice_states.h"

enum { GRID_CELLS = 4096, GRID_TAGS = 16 };

typedef struct grid_cell {
    uint64_t keys[VOICE_KEYS / 64]; /* the set of those that were held */
    int32_t tone;                   /* of one of them, or -1 */
    uint8_t level;                  /* the highest */
    bool onset;                     /* a note began */
} grid_cell;

typedef struct grid_lane {
    grid_cell cells[GRID_CELLS];
    uint64_t notes;
    bool used, sampled;
} grid_lane;

typedef struct grid_tag {
    const msx_warning_tag *tag;
    uint64_t count;
    msx_ticks first_time;
    char first_text[SAFE_TEXT_SIZE]; /* clean */
    bool cells[GRID_CELLS];
} grid_tag;

typedef struct timeline_grid {
    voice_states voices;
    grid_lane *lanes; /* one for each voice */
    grid_tag tags[GRID_TAGS];
    size_t tag_count;
    unsigned shift; /* a cell is 2^shift ticks */
    msx_ticks end;
} timeline_grid;

/* The cell for a time. If that lies past the last, all cells grow first. */
size_t grid_reach(timeline_grid *grid, msx_ticks time);

void grid_merge(grid_cell *into, const grid_cell *other);

static inline bool grid_has_key(const grid_cell *cell, unsigned key)
{
    return cell->keys[key / 64] >> key % 64 & 1;
}

enum { SVG_PLOT_WIDTH = 900, SVG_LEFT = 120, SVG_RIGHT = 48, SVG_MARGIN = 16 };

void svg_write(const timeline_grid *grid, const char *title, FILE *file);

/* Draws a voice with its labels, from (0, 0) to (SVG_PLOT_WIDTH, height). */
void svg_lane(const timeline_grid *grid, size_t voice, int height, FILE *file);

/* The first cell under a column of pixels, and the last. */
void svg_cells_at(const timeline_grid *grid, int x, size_t *first, size_t *last);

#endif
