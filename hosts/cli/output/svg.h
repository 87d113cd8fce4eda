/* Draws a history. Sizes are in pixels. */
#ifndef HOSTS_CLI_OUTPUT_SVG_H
#define HOSTS_CLI_OUTPUT_SVG_H

#include "hosts/cli/output/history.h"

enum { SVG_PLOT_WIDTH = 900, SVG_LEFT = 120, SVG_RIGHT = 48, SVG_MARGIN = 16 };

void svg_write(const history *past, const char *title, FILE *file);

/* Draws a voice with its labels, from (0, 0) to (SVG_PLOT_WIDTH, height). */
void svg_lane(const history *past, size_t voice, int height, FILE *file);

/* The first cell under a column of pixels, and the last. */
void svg_cells_at(const history *past, int x, size_t *first, size_t *last);

#endif
