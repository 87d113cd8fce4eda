/* Between frames the cursor rests, visible, on an empty line above the display. So one sequence
 * erases it, even after a resize has rewrapped its lines, and no mode is left to restore. */
#include "hosts/cli/terminal/live.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "hosts/cli/terminal/keyboard.h"
#include "hosts/cli/terminal/panel.h"
#include "hosts/cli/terminal/terminal.h"
#include "hosts/common/files/variable.h"
#include "hosts/common/interrupt.h"

#define ERASE_BELOW "\x1B[J"
#define ERASE_DISPLAY "\r" ERASE_BELOW
#define BEGIN_FRAME "\x1B[?25l\x1B[?7l\r\x1B[K" /* no cursor, no wrapping */
#define END_FRAME "\x1B[?7h\x1B[?25h"

enum { MOMENTS = 32, MOMENT_MS = 20, PAUSED_WAIT_MS = 200, USUAL_COLUMNS = 80, USUAL_ROWS = 24 };

typedef struct moment {
    msx_ticks time;
    panel_meter meters[VIEW_MAX_VOICES];
} moment;

struct live_view {
    live_setup setup;
    view_voices voices;
    panel panel;
    moment moments[MOMENTS]; /* a ring of those that may not have been heard yet */
    size_t newest;
    char *frame; /* the last one written */
};

/* The descriptor on which the display stands, or -1. */
static volatile sig_atomic_t shown_on = -1;
static struct sigaction earlier_stop;

static void erase(void)
{
    int descriptor = shown_on;
    shown_on = -1;
    if (descriptor >= 0 && write(descriptor, ERASE_DISPLAY, sizeof ERASE_DISPLAY - 1) < 0)
        return; /* The terminal has gone, and the display with it. */
}

/* Ctrl-Z would leave the shell's prompt in the middle of the meters. */
static void erase_and_stop(int number)
{
    int saved = errno;
    struct sigaction ours;
    erase();
    terminal_give_back();
    sigaction(number, &earlier_stop, &ours);
    raise(number);
    sigaction(number, &ours, NULL);
    errno = saved;
}

static void catch_stop(void)
{
    const struct sigaction ours = {.sa_handler = erase_and_stop,
                                   .sa_flags = (int)(SA_NODEFER | SA_RESTART)};
    struct sigaction before;
    sigaction(SIGTSTP, NULL, &before);
    if (before.sa_handler != SIG_IGN && before.sa_handler != erase_and_stop)
        sigaction(SIGTSTP, &ours, &earlier_stop);
}

static bool speaks_utf8(void)
{
    const char *locale = environment_value("LC_ALL");
    locale = locale ? locale : environment_value("LC_CTYPE");
    locale = locale ? locale : environment_value("LANG");
    return locale && (strcasestr(locale, "utf-8") || strcasestr(locale, "utf8"));
}

live_view *live_open(const live_setup *setup)
{
    const char *terminal = environment_value("TERM");
    if (!isatty(fileno(setup->stream)) || (terminal && strcmp(terminal, "dumb") == 0))
        return NULL;
    live_view *view = calloc(1, sizeof *view);
    if (!view)
        return NULL;
    view->setup = *setup;
    view_voices_find(&view->voices, setup->bus);
    view->panel = (panel){
        .voices = &view->voices,
        .length =
            setup->length == MSX_NEVER ? MSX_NEVER : setup->length / msxbus_tick_rate(setup->bus),
        .unicode = speaks_utf8(),
        .colour = !environment_value("NO_COLOR"),
    };
    view_text_clean(setup->title, view->panel.title);
    catch_stop();
    return view;
}

static msx_ticks ticks_in(const live_view *view, unsigned milliseconds)
{
    return msxbus_tick_rate(view->setup.bus) * milliseconds / 1000;
}

static void remember_moment(live_view *view)
{
    msx_ticks now = msxbus_now(view->setup.bus);
    if (now - view->moments[view->newest].time < ticks_in(view, MOMENT_MS))
        return;
    view->newest = (view->newest + 1) % MOMENTS;
    moment *latest = &view->moments[view->newest];
    latest->time = now;
    view_voices_inspect(&view->voices);
    for (size_t i = 0; i < view->voices.count; i++) {
        const msx_voice_state *state = &view->voices.states[i];
        latest->meters[i] =
            (panel_meter){view_level(state), state->key_on ? view_key(state) : VIEW_NO_PITCH};
    }
}

static const moment *moment_heard(const live_view *view)
{
    msx_ticks now = view->moments[view->newest].time, delay = ticks_in(view, view->setup.delay_ms);
    const moment *heard = NULL;
    for (size_t age = 0; age < MOMENTS && (!heard || now - heard->time < delay); age++)
        heard = &view->moments[(view->newest + MOMENTS - age) % MOMENTS];
    return heard;
}

static char *compose(live_view *view, int descriptor)
{
    struct winsize window = {0};
    ioctl(descriptor, TIOCGWINSZ, &window);
    /* Erasing from the last column would take its character. */
    view->panel.columns = (window.ws_col ? window.ws_col : USUAL_COLUMNS) - 1U;
    view->panel.rows = (window.ws_row ? window.ws_row : USUAL_ROWS) - 1U;
    const moment *heard = moment_heard(view);
    view->panel.meters = heard->meters;
    view->panel.seconds = heard->time / msxbus_tick_rate(view->setup.bus);

    char *frame = NULL;
    size_t size;
    FILE *out = open_memstream(&frame, &size);
    if (!out)
        return NULL;
    fputs(BEGIN_FRAME, out);
    size_t lines = panel_draw(&view->panel, out);
    fputs(ERASE_BELOW "\r", out);
    if (lines > 0)
        fprintf(out, "\x1B[%zuA", lines);
    fputs(END_FRAME, out);
    fclose(out);
    return frame;
}

/* A frame goes out in one write, over the last, so nothing flickers. */
static void draw(live_view *view)
{
    int descriptor = fileno(view->setup.stream);
    pid_t foreground = tcgetpgrp(descriptor);
    if (foreground > 0 && foreground != getpgrp())
        return;
    char *frame = compose(view, descriptor);
    if (frame && (shown_on < 0 || !view->frame || strcmp(frame, view->frame) != 0)) {
        shown_on = descriptor;
        fputs(frame, view->setup.stream);
        fflush(view->setup.stream);
    }
    free(view->frame);
    view->frame = frame;
}

static void set_paused(live_view *view, bool paused)
{
    if (view->setup.pause && paused != view->panel.paused)
        view->setup.pause(view->setup.context, paused);
    view->panel.paused = paused;
}

static live_request obey_key(live_view *view)
{
    switch (keyboard_key(view->panel.paused ? PAUSED_WAIT_MS : 0)) {
    case ' ':
    case 'p':
    case 'P':
        set_paused(view, !view->panel.paused);
        return LIVE_GO_ON;
    case 'n':
    case 'N':
        return LIVE_NEXT;
    case 'q':
    case 'Q':
        return LIVE_QUIT;
    case DRIVER_NO_MORE_KEYS:
        /* Ctrl-D, or a terminal that has gone and could never end a pause. */
        keyboard_reopen();
        set_paused(view, false);
        return LIVE_GO_ON;
    default:
        return LIVE_GO_ON;
    }
}

live_request live_update(live_view *view, bool may_draw, bool may_read_keys)
{
    if (!view)
        return LIVE_GO_ON;
    remember_moment(view);
    view->panel.has_keys = may_read_keys && keyboard_is_terminal();
    live_request request;
    do {
        request = view->panel.has_keys ? obey_key(view) : LIVE_GO_ON;
        if (may_draw)
            draw(view);
    } while (view->panel.paused && request == LIVE_GO_ON && !interrupt_signal);
    return request;
}

void live_erase(live_view *view)
{
    if (view)
        erase();
}

void live_close(live_view *view)
{
    if (!view)
        return;
    erase();
    free(view->frame);
    free(view);
}
