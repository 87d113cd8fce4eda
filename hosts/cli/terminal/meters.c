/* Between frames the cursor rests on an empty line above the meters. So one sequence erases them,
 * even after a resize, and no terminal mode is left to restore. */
#include "hosts/cli/terminal/meters.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "hosts/cli/terminal/keyboard.h"
#include "hosts/common/files/paths.h"
#include "hosts/common/interrupt.h"

/* --- The lines, fitted to a window */

#define NEXT_LINE "\r\n"
#define ERASE_REST "\x1B[K"

enum { EIGHTHS = 8, NOTE_WIDTH = 5, GAP = 1, NARROWEST_BAR = 3, GOOD_BAR = 12 };

static void set_style(const panel *shown, FILE *out, const char *code)
{
    if (shown->colour)
        fprintf(out, "\x1B[%sm", code);
}

static void set_voice_style(const panel *shown, FILE *out, size_t voice)
{
    set_style(shown, out, shown->voices->states[voice].sampled ? "0;32" : "0;36");
}

static size_t put_fitting(FILE *out, const char *text, size_t columns)
{
    return fwrite(text, 1, safe_text_fit(text, columns), out);
}

static void draw_heading(const panel *shown, FILE *out)
{
    char length[32] = "", status[80];
    if (shown->length != MSX_NEVER)
        snprintf(length, sizeof length, " / %" PRIu64 ":%02" PRIu64, shown->length / 60,
                 shown->length % 60);
    snprintf(status, sizeof status, "%s %" PRIu64 ":%02" PRIu64 "%s  ",
             shown->paused ? "paused " : "playing", shown->seconds / 60, shown->seconds % 60,
             length);
    fputs(NEXT_LINE, out);
    size_t used = put_fitting(out, status, shown->columns);
    set_style(shown, out, "1");
    put_fitting(out, shown->title, shown->columns - used);
    set_style(shown, out, "");
    fputs(ERASE_REST, out);
}

static size_t divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

static void draw_meter(const panel *shown, FILE *out, size_t voice, size_t name_width, size_t width)
{
    static const char *const blocks[EIGHTHS] = {"▏", "▎", "▍", "▌", "▋", "▊", "▉", "█"};
    const msx_voice_state *state = &shown->voices->states[voice];
    panel_meter meter = shown->meters[voice];
    char note[VOICE_NAME_SIZE], instrument[VOICE_INSTRUMENT_SIZE];
    voice_key_name(meter.key, state->sampled && !meter.tone, note);
    voice_instrument(meter.level ? meter.tone : NULL, instrument);
    set_style(shown, out, meter.level ? "" : "0;2");
    fprintf(out, "%*s %-3.3s ", (int)name_width, shown->voices->names[voice],
            state->muted ? "off" : note);
    size_t eighths = divide_up(meter.level * width * EIGHTHS, VOICE_FULL_LEVEL), drawn = 0;
    if (eighths)
        set_voice_style(shown, out, voice);
    /* The instrument's name lies over the bar, and is reversed as far as that reaches. */
    if (*instrument) {
        drawn = strlen(instrument) < width ? strlen(instrument) : width;
        size_t lit = eighths / EIGHTHS < drawn ? eighths / EIGHTHS : drawn;
        set_style(shown, out, "7");
        fwrite(instrument, 1, lit, out);
        set_style(shown, out, "27");
        fwrite(instrument + lit, 1, drawn - lit, out);
    }
    for (; drawn * EIGHTHS < eighths; drawn++) {
        size_t rest = eighths - drawn * EIGHTHS;
        fputs(shown->unicode ? blocks[(rest < EIGHTHS ? rest : EIGHTHS) - 1] : "#", out);
    }
    if (eighths)
        set_style(shown, out, "0;2");
    for (; drawn < width; drawn++)
        fputs(shown->unicode ? "·" : ".", out);
    fprintf(out, "%*s", GAP, "");
}

/* Named meters in columns. Returns the lines, or 0 if they do not fit. */
static size_t draw_grid(const panel *shown, FILE *out, size_t room)
{
    size_t count = shown->voices->count, name_width = 0;
    for (size_t i = 0; i < count; i++)
        if (strlen(shown->voices->names[i]) > name_width)
            name_width = strlen(shown->voices->names[i]);
    size_t labels = name_width + NOTE_WIDTH + GAP;
    size_t across = shown->columns / (labels + GOOD_BAR);
    if (across < divide_up(count, room))
        across = divide_up(count, room);
    if (shown->columns / across < labels + NARROWEST_BAR)
        return 0;
    size_t lines = divide_up(count, across);
    for (size_t line = 0; line < lines; line++) {
        fputs(NEXT_LINE, out);
        for (size_t voice = line; voice < count; voice += lines)
            draw_meter(shown, out, voice, name_width, shown->columns / across - labels);
        set_style(shown, out, "");
        fputs(ERASE_REST, out);
    }
    return lines;
}

/* One character for each voice. */
static size_t draw_strip(const panel *shown, FILE *out, size_t room)
{
    static const char *const blocks[EIGHTHS + 1] = {"·", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    size_t lines = 0;
    for (size_t voice = 0; voice < shown->voices->count && lines < room; lines++) {
        fputs(NEXT_LINE, out);
        for (size_t x = 0; x < shown->columns && voice < shown->voices->count; x++, voice++) {
            size_t step = divide_up((size_t)shown->meters[voice].level * EIGHTHS, VOICE_FULL_LEVEL);
            set_voice_style(shown, out, voice);
            if (shown->unicode)
                fputs(blocks[step], out);
            else
                fputc(".12345678"[step], out);
        }
        set_style(shown, out, "");
        fputs(ERASE_REST, out);
    }
    return lines;
}

size_t panel_draw(const panel *shown, FILE *out)
{
    if (shown->rows == 0 || shown->columns == 0)
        return 0;
    draw_heading(shown, out);
    if (shown->rows == 1)
        return 1;
    size_t room = shown->rows - 2, lines = 0;
    if (room > 0 && shown->voices->count > 0) {
        lines = draw_grid(shown, out, room);
        lines = lines ? lines : draw_strip(shown, out, room);
    }
    fputs(NEXT_LINE, out);
    put_fitting(out,
                !shown->has_keys ? "Ctrl-C: quit"
                : shown->paused  ? "space: go on  n: next  q: quit  b: previous  left, right: seek"
                                 : "space: pause  n: next  q: quit  b: previous  left, right: seek",
                shown->columns);
    return lines + 2;
}

/* --- Keeping them on the screen */

#define ERASE_BELOW "\x1B[J"
#define ERASE_DISPLAY "\r" ERASE_BELOW
#define BEGIN_FRAME "\x1B[?25l\x1B[?7l\r\x1B[K" /* no cursor, no wrapping */
#define END_FRAME "\x1B[?7h\x1B[?25h"

enum { MOMENTS = 32, MOMENT_MS = 20, PAUSED_WAIT_MS = 200, USUAL_COLUMNS = 80, USUAL_ROWS = 24 };

typedef struct moment {
    msx_ticks time;
    panel_meter meters[VOICES_MAX];
} moment;

struct meters {
    meters_setup setup;
    voice_states voices;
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

meters *meters_open(const meters_setup *setup)
{
    const char *terminal = environment_value("TERM");
    if (!isatty(fileno(setup->stream)) || (terminal && strcmp(terminal, "dumb") == 0))
        return NULL;
    meters *view = calloc(1, sizeof *view);
    if (!view)
        return NULL;
    view->setup = *setup;
    voice_states_find(&view->voices, setup->bus);
    view->panel = (panel){
        .voices = &view->voices,
        .length =
            setup->length == MSX_NEVER ? MSX_NEVER : setup->length / msxbus_tick_rate(setup->bus),
        .unicode = speaks_utf8(),
        .colour = !environment_value("NO_COLOR"),
    };
    safe_text_clean(setup->title, view->panel.title);
    catch_stop();
    return view;
}

static msx_ticks ticks_in(const meters *view, unsigned milliseconds)
{
    return msxbus_tick_rate(view->setup.bus) * milliseconds / 1000;
}

static void remember_moment(meters *view)
{
    msx_ticks now = msxbus_now(view->setup.bus);
    if (now - view->moments[view->newest].time < ticks_in(view, MOMENT_MS))
        return;
    view->newest = (view->newest + 1) % MOMENTS;
    moment *latest = &view->moments[view->newest];
    latest->time = now;
    voice_states_inspect(&view->voices);
    for (size_t i = 0; i < view->voices.count; i++) {
        const msx_voice_state *state = &view->voices.states[i];
        const msx_tone *tone = device_tone(view->voices.devices[i], state->tone);
        latest->meters[i] = (panel_meter){
            voice_level(state), state->key_on ? voice_key(state, tone) : VOICE_NO_PITCH, tone};
    }
}

static const moment *moment_heard(const meters *view)
{
    msx_ticks now = view->moments[view->newest].time, delay = ticks_in(view, view->setup.delay_ms);
    const moment *heard = NULL;
    for (size_t age = 0; age < MOMENTS && (!heard || now - heard->time < delay); age++)
        heard = &view->moments[(view->newest + MOMENTS - age) % MOMENTS];
    return heard;
}

static char *compose(meters *view, int descriptor)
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
static void draw(meters *view)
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

static void set_paused(meters *view, bool paused)
{
    if (view->setup.pause && paused != view->panel.paused)
        view->setup.pause(view->setup.context, paused);
    view->panel.paused = paused;
}

static meters_request obey_key(meters *view)
{
    switch (keyboard_key(view->panel.paused ? PAUSED_WAIT_MS : 0)) {
    case ' ':
    case 'p':
    case 'P':
        set_paused(view, !view->panel.paused);
        return METERS_GO_ON;
    case 'n':
    case 'N':
        return METERS_NEXT;
    case 'b':
    case 'B':
        return METERS_PREVIOUS;
    case KEY_RIGHT:
    case '.':
        set_paused(view, false);
        return METERS_FORWARDS;
    case KEY_LEFT:
    case ',':
        return METERS_BACKWARDS;
    case 'q':
    case 'Q':
        return METERS_QUIT;
    case DRIVER_NO_MORE_KEYS:
        /* Ctrl-D, or a terminal that has gone and could never end a pause. */
        keyboard_reopen();
        set_paused(view, false);
        return METERS_GO_ON;
    default:
        return METERS_GO_ON;
    }
}

meters_request meters_update(meters *view, bool may_draw, bool may_read_keys)
{
    if (!view)
        return METERS_GO_ON;
    remember_moment(view);
    view->panel.has_keys = may_read_keys && keyboard_is_terminal();
    meters_request request;
    do {
        request = view->panel.has_keys ? obey_key(view) : METERS_GO_ON;
        if (may_draw)
            draw(view);
    } while (view->panel.paused && request == METERS_GO_ON && !interrupt_signal);
    return request;
}

void meters_erase(meters *view)
{
    if (view)
        erase();
}

void meters_close(meters *view)
{
    if (!view)
        return;
    erase();
    free(view->frame);
    free(view);
}
