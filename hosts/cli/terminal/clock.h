/* Real time. */
#ifndef HOSTS_CLI_TERMINAL_CLOCK_H
#define HOSTS_CLI_TERMINAL_CLOCK_H

#include <stdint.h>
#include <time.h>

#define CLOCK_US_PER_MS INT64_C(1000)
#define CLOCK_US_PER_SECOND INT64_C(1000000)

static inline int64_t clock_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * CLOCK_US_PER_SECOND + now.tv_nsec / 1000;
}

/* Moves `*due_us` on by `seconds`, and returns the milliseconds until then. Time that was lost, say
 * while the process was stopped, is not caught up on. */
static inline int clock_pace(int64_t *due_us, double seconds)
{
    int64_t now = clock_us(), earliest = now - 20 * CLOCK_US_PER_MS;
    *due_us = (*due_us > earliest ? *due_us : earliest) + (int64_t)(seconds * CLOCK_US_PER_SECOND);
    return *due_us > now ? (int)((*due_us - now) / CLOCK_US_PER_MS) : 0;
}

#endif
