#include "hosts/cli/terminal/program_io.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "hosts/cli/terminal/clock.h"
#include "hosts/cli/terminal/keyboard.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "input/unicode.h"
#include "util/error.h"

/* --- Text */

screen screen_on(FILE *stream)
{
    return (screen){stream, .is_terminal = isatty(fileno(stream))};
}

static void put(screen *shown, const void *bytes, size_t size)
{
    if (fwrite(bytes, 1, size, shown->stream) != size)
        shown->failure = errno;
}

static void put_on_terminal(screen *shown, uint8_t byte)
{
    shown->partial[shown->partial_size++] = byte;
    while (shown->partial_size > 0) {
        unicode_character first = utf8_decode(shown->partial, shown->partial_size);
        if (first.state == UNICODE_CUT)
            return;
        bool is_layout = (first.code >= '\a' && first.code <= '\n') || first.code == '\r';
        if (unicode_is_printable(first) || is_layout)
            put(shown, shown->partial, first.size);
        else if (first.code >= 0x80)
            put(shown, "??", first.size);
        shown->partial_size -= first.size;
        memmove(shown->partial, shown->partial + first.size, shown->partial_size);
    }
}

static void screen_flush(screen *shown)
{
    if (fflush(shown->stream) != 0)
        shown->failure = errno;
}

static void screen_print(screen *shown, const char *text, size_t size)
{
    if (size == 0)
        return;
    shown->line_open = text[size - 1] != '\n';
    if (!shown->is_terminal) {
        put(shown, text, size);
        return;
    }
    for (size_t i = 0; i < size; i++)
        put_on_terminal(shown, (uint8_t)text[i]);
    screen_flush(shown);
}

/* On a terminal, ends an open line, so that other text can follow. */
static void screen_end_line(screen *shown)
{
    if (shown->is_terminal && shown->line_open)
        screen_print(shown, "\n", 1);
    screen_flush(shown);
}

/* --- The program and its user */

enum { SIGNAL_CHECK_MS = 200, SHORTEST_SLEEP_MS = 10 };

void program_io_clear_for_message(program_io *io)
{
    progress_erase(&io->progress);
    meters_erase(io->display);
    screen_end_line(&io->screen);
}

const char *program_io_file_name(const program_io *io)
{
    return strcmp(io->path, "-") == 0 ? "<stdin>" : io->path;
}

void program_io_report(program_io *io, uint64_t line, const char *text)
{
    program_io_clear_for_message(io);
    const char *name = program_io_file_name(io);
    if (line > 0)
        message("%s:%" PRIu64 ": %s", name, line, text);
    else
        message("%s: %s", name, text);
}

bool program_io_flush(program_io *io, msx_error *error)
{
    screen_flush(&io->screen);
    return !io->screen.failure ||
           error_set(error, "standard output: cannot write: %s", strerror(io->screen.failure));
}

void program_io_print(program_io *io, const char *text, size_t size)
{
    meters_erase(io->display);
    progress_erase(&io->progress);
    screen_print(&io->screen, text, size);
    if (io->live)
        screen_flush(&io->screen);
}

static void on_print(void *context, const char *text, size_t size)
{
    if (!((program_io *)context)->is_quiet)
        program_io_print(context, text, size);
}

static void on_check_failed(void *context, const driver_fault *fault)
{
    program_io *io = context;
    if (io->is_quiet)
        return;
    program_io_report(io, fault->line, fault->cause.text);
    io->check_failed = true;
}

static void on_notice(void *context, const char *text)
{
    if (!((program_io *)context)->is_quiet)
        program_io_report(context, 0, text);
}

bool program_io_proceed(void *context)
{
    program_io *io = context;
    if (io->bus && !io->screen.line_open)
        progress_update(&io->progress, msxbus_now(io->bus));
    return !interrupt_signal && !io->screen.failure;
}

/* A program that keeps asking is held to real time. One that asks less than once a second is busy
 * with something else. */
static int await_typed_key(program_io *io)
{
    msx_ticks now = msxbus_now(io->bus);
    double seconds = (double)(now - io->last_asked) / (double)msxbus_tick_rate(io->bus);
    io->last_asked = now;
    int ahead_ms = clock_pace(&io->due_us, seconds <= 1 ? seconds : 0);
    int key = ahead_ms >= SHORTEST_SLEEP_MS ? keyboard_key(ahead_ms) : DRIVER_NO_KEY;
    if (key != DRIVER_NO_KEY)
        io->due_us = 0;
    return key;
}

/* No emulated time passes, so the result does not depend on when the bytes come. */
static int await_piped_key(const program_io *io)
{
    int key = DRIVER_NO_KEY;
    while (key == DRIVER_NO_KEY && !interrupt_signal && !io->screen.failure)
        key = keyboard_key(SIGNAL_CHECK_MS);
    return key;
}

static int on_next_key(void *context, bool waiting)
{
    /* A loop round INKEY$ waits just as much as INPUT does. */
    (void)waiting;
    program_io *io = context;
    int key = io->has_keys ? keyboard_key(0) : DRIVER_NO_MORE_KEYS;
    if (key != DRIVER_NO_KEY || io->live)
        return key;
    screen_flush(&io->screen);
    return keyboard_is_terminal() ? await_typed_key(io) : await_piped_key(io);
}

driver_host program_io_host(program_io *io)
{
    return (driver_host){io,
                         on_print,
                         on_check_failed,
                         program_io_proceed,
                         .next_key = on_next_key,
                         .notice = on_notice};
}
