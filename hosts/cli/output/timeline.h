/* A picture of a run, as SVG: a lane for each voice with its notes and level, and the warnings.
 * Memory and the file's size are bounded, however long the run is. */
#ifndef HOSTS_CLI_OUTPUT_TIMELINE_H
#define HOSTS_CLI_OUTPUT_TIMELINE_H

#include <stdio.h>

#include "msxbus/msxbus.h"

typedef struct timeline timeline;

/* Call it before the run, with all devices attached and their streams open. It observes the bus. */
timeline *timeline_open(msxbus *bus, msx_error *error);

/* Call it from the sound sink, each time. */
void timeline_sample(timeline *chart);

/* Call it for each warning that is to be marked, repeats too. A watcher's callback may. */
void timeline_warn(timeline *chart, const msx_warning *warning);

/* Call it after the run. `title` may be any bytes. A failed write shows in ferror(file). */
void timeline_write(timeline *chart, const char *title, FILE *file);

/* Call it before the bus is destroyed. NULL is allowed. */
void timeline_close(timeline *chart);

#endif
