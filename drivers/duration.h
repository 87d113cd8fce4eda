/* A time as it was written, such as 1.5ms, and its exact length at any tick rate. */
#ifndef DRIVERS_DURATION_H
#define DRIVERS_DURATION_H

#include "msxbus/msx_plugin.h"

/* The value of a unit is its decimal place in a second. */
typedef enum duration_unit {
    DURATION_TICKS = -1,
    DURATION_SECONDS = 0,
    DURATION_MILLISECONDS = 3,
    DURATION_MICROSECONDS = 6
} duration_unit;

typedef struct duration {
    uint64_t whole, fraction;
    unsigned fraction_digits;
    duration_unit unit;
} duration;

/* Reads a decimal number, with or without a fraction, as a count of ticks. Returns what follows it:
 * `text` itself if there is no number, and NULL if it has too many digits to hold. */
const char *duration_parse_number(const char *text, duration *number);

/* Rounds down. False if the result does not fit. */
bool duration_to_ticks(const duration *time, uint64_t tick_rate, msx_ticks *ticks);

#endif
