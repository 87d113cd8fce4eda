/* The text that the explain extension gives. What does not fit is left out. */
#ifndef PLUGIN_EXPLANATION_H
#define PLUGIN_EXPLANATION_H

#include <stddef.h>
#include <stdint.h>

#include "util/printf_like.h"

typedef struct explanation {
    char *text;
    size_t size;
    double speed; /* the crystal over the master clock */
} explanation;

/* Empty text. With a size of 0, nothing is ever written. */
explanation explanation_start(char *text, size_t size, double speed);

/* Adds to the text. */
void say(explanation *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* A frequency at the master clock, as it is at the text's speed, rounded. */
unsigned explanation_hertz(const explanation *out, float hertz);

/* "every 80 microseconds" */
void say_period(explanation *out, uint64_t cycles, uint32_t master_clock);

/* "level -6.75 dB", for steps of 0.75 dB. */
void say_total_level(explanation *out, unsigned steps);

/* "left and right", for a set with the left in bit 0 and the right in bit 1. */
const char *name_of_sides(unsigned sides);

#endif
