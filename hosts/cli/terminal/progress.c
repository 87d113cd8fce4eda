#include "hosts/cli/terminal/progress.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hosts/cli/terminal/clock.h"

#define FIRST_DELAY_MS 300
#define INTERVAL_MS 100
#define ERASE_LINE "\r\x1B[K"

static int64_t clock_ms(void)
{
    return clock_us() / CLOCK_US_PER_MS;
}

void progress_start(progress *meter, const char *verb, uint64_t tick_rate, msx_ticks length)
{
    const char *terminal = getenv("TERM");
    if (isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0))
        *meter = (progress){verb, tick_rate, length, .due_ms = clock_ms() + FIRST_DELAY_MS};
}

static void print_time(const char *before, uint64_t seconds)
{
    fprintf(stderr, "%s %" PRIu64 ":%02" PRIu64, before, seconds / 60, seconds % 60);
}

/* Goes to the start of the line, if it is time to draw it. */
static bool begin_line(progress *meter)
{
    if (!meter->verb || clock_ms() < meter->due_ms)
        return false;
    meter->due_ms = clock_ms() + INTERVAL_MS;
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    if (foreground > 0 && foreground != getpgrp())
        return false;
    meter->shown = true;
    fputc('\r', stderr);
    return true;
}

void progress_count(progress *meter, unsigned done, unsigned total)
{
    if (begin_line(meter))
        fprintf(stderr, "%s %u of %u", meter->verb, done, total);
}

void progress_update(progress *meter, msx_ticks now)
{
    if (!begin_line(meter))
        return;
    print_time(meter->verb, now / meter->tick_rate);
    if (meter->length != MSX_NEVER && meter->length > 0) {
        print_time(" of", meter->length / meter->tick_rate);
        fprintf(stderr, " (%d%%)", (int)(100.0 * (double)now / (double)meter->length));
    }
}

void progress_erase(progress *meter)
{
    if (meter->shown)
        fputs(ERASE_LINE, stderr);
    meter->shown = false;
}
