#include "hosts/cli/terminal/console.h"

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

void screen_print(screen *shown, const char *text, size_t size)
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

void screen_flush(screen *shown)
{
    if (fflush(shown->stream) != 0)
        shown->failure = errno;
}

void screen_make_way(screen *shown)
{
    if (shown->is_terminal && shown->line_open)
        screen_print(shown, "\n", 1);
    screen_flush(shown);
}

/* --- The program and its user */

enum { SIGNAL_CHECK_MS = 200, SHORTEST_SLEEP_MS = 10 };

void console_make_way(console *user)
{
    progress_erase(&user->progress);
    live_erase(user->display);
    screen_make_way(&user->screen);
}

const char *console_file_name(const console *user)
{
    return strcmp(user->path, "-") == 0 ? "<stdin>" : user->path;
}

void console_report(console *user, uint64_t line, const char *text)
{
    console_make_way(user);
    const char *name = console_file_name(user);
    if (line > 0)
        message("%s:%" PRIu64 ": %s", name, line, text);
    else
        message("%s: %s", name, text);
}

bool console_flush(console *user, msx_error *error)
{
    screen_flush(&user->screen);
    return !user->screen.failure ||
           error_set(error, "standard output: cannot write: %s", strerror(user->screen.failure));
}

void console_print(console *user, const char *text, size_t size)
{
    live_erase(user->display);
    progress_erase(&user->progress);
    screen_print(&user->screen, text, size);
    if (user->live)
        screen_flush(&user->screen);
}

static void on_print(void *context, const char *text, size_t size)
{
    console_print(context, text, size);
}

static void on_check_failed(void *context, const driver_fault *fault)
{
    console *user = context;
    console_report(user, fault->line, fault->cause.text);
    user->check_failed = true;
}

static void on_notice(void *context, const char *text)
{
    console_report(context, 0, text);
}

bool console_proceed(void *context)
{
    console *user = context;
    if (user->bus && !user->screen.line_open)
        progress_update(&user->progress, msxbus_now(user->bus));
    return !interrupt_signal && !user->screen.failure;
}

/* A program that keeps asking is held to real time. One that asks less than once a second is busy
 * with something else. */
static int await_typed_key(console *user)
{
    msx_ticks now = msxbus_now(user->bus);
    double seconds = (double)(now - user->last_asked) / (double)msxbus_tick_rate(user->bus);
    user->last_asked = now;
    int ahead_ms = clock_pace(&user->due_us, seconds <= 1 ? seconds : 0);
    int key = ahead_ms >= SHORTEST_SLEEP_MS ? keyboard_key(ahead_ms) : DRIVER_NO_KEY;
    if (key != DRIVER_NO_KEY)
        user->due_us = 0;
    return key;
}

/* No emulated time passes, so the result does not depend on when the bytes come. */
static int await_piped_key(const console *user)
{
    int key = DRIVER_NO_KEY;
    while (key == DRIVER_NO_KEY && !interrupt_signal && !user->screen.failure)
        key = keyboard_key(SIGNAL_CHECK_MS);
    return key;
}

static int on_next_key(void *context, bool waiting)
{
    /* A loop round INKEY$ waits just as much as INPUT does. */
    (void)waiting;
    console *user = context;
    int key = user->has_keys ? keyboard_key(0) : DRIVER_NO_MORE_KEYS;
    if (key != DRIVER_NO_KEY || user->live)
        return key;
    screen_flush(&user->screen);
    return keyboard_is_terminal() ? await_typed_key(user) : await_piped_key(user);
}

driver_host console_host(console *user)
{
    return (driver_host){user,
                         on_print,
                         on_check_failed,
                         console_proceed,
                         .next_key = on_next_key,
                         .notice = on_notice};
}
