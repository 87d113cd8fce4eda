#include "hosts/cli/terminal/panel.h"

#include <inttypes.h>
#include <string.h>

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
    return fwrite(text, 1, view_text_fit(text, columns), out);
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
    char note[VIEW_NAME_SIZE];
    view_key_name(meter.key, state->sampled, note);
    set_style(shown, out, meter.level ? "" : "0;2");
    fprintf(out, "%*s %-3.3s ", (int)name_width, shown->voices->names[voice],
            state->muted ? "off" : note);
    size_t eighths = divide_up(meter.level * width * EIGHTHS, VIEW_FULL_LEVEL), drawn = 0;
    if (eighths)
        set_voice_style(shown, out, voice);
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
            size_t step = divide_up((size_t)shown->meters[voice].level * EIGHTHS, VIEW_FULL_LEVEL);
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
                : shown->paused  ? "space: go on  n: next  q: quit"
                                 : "space: pause  n: next  q: quit",
                shown->columns);
    return lines + 2;
}
