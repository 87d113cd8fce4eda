/* Text that is cut where its room ends. */
#ifndef PLUGIN_WORDS_H
#define PLUGIN_WORDS_H

#include <stddef.h>
#include <stdint.h>

#include "util/printf_like.h"

typedef struct words {
    char *text;
    size_t size;
    double speed; /* the crystal over the master clock */
} words;

/* Empty text. With a size of 0, nothing is ever written. */
words words_start(char *text, size_t size, double speed);

void say(words *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* A frequency at the master clock, as it is at the text's speed, rounded. */
unsigned words_rate(const words *out, float hertz);

/* "every 80 microseconds" */
void say_period(words *out, uint64_t cycles, uint32_t master_clock);

/* "level -6.75 dB", for steps of 0.75 dB. */
void say_total_level(words *out, unsigned steps);

/* "left and right", for a set with the left in bit 0 and the right in bit 1. */
const char *words_for_sides(unsigned sides);

#endif
