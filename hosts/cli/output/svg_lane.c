/* One voice of the picture: its level as an area, and over it its notes as a piano roll. */
#include <inttypes.h>
#include <string.h>

#include "hosts/cli/output/svg.h"

enum {
    MAX_BARS = 1500, /* a lane with more is drawn coarser */
    SHORTEST_SPLIT = 3,
    LETTER_WIDTH = 6,
    LETTER_HEIGHT = 9,
    PADDING = 4,
    MAX_SEMITONE_HEIGHT = 4,
    CROWDED_SECONDS = 120, /* from here on, bars are thin */
};

typedef struct bar {
    int x, width;
    unsigned key;
} bar;

typedef struct roll {
    FILE *file;
    const history_lane *lane;
    int height;
    history_cell columns[SVG_PLOT_WIDTH];
    unsigned lowest, highest;
    bar bars[MAX_BARS]; /* from left to right */
    size_t bar_count;
} roll;

void svg_cells_at(const history *past, int x, size_t *first, size_t *last)
{
    double cells = (double)past->end / (double)(UINT64_C(1) << past->shift);
    size_t final = (size_t)(past->end >> past->shift);
    size_t start = (size_t)(cells * x / SVG_PLOT_WIDTH);
    size_t next = x + 1 < SVG_PLOT_WIDTH ? (size_t)(cells * (x + 1) / SVG_PLOT_WIDTH) : final + 1;
    *first = start;
    *last = next > start ? next - 1 : start;
}

static void fill_columns(roll *notes, const history *past, int grain)
{
    for (int x = 0; x < SVG_PLOT_WIDTH; x++) {
        int left = x - x % grain, right = left + grain;
        size_t first, last, unused;
        svg_cells_at(past, left, &first, &unused);
        svg_cells_at(past, (right < SVG_PLOT_WIDTH ? right : SVG_PLOT_WIDTH) - 1, &unused, &last);
        notes->columns[x] = (history_cell){0};
        for (size_t i = first; i <= last; i++)
            history_merge(&notes->columns[x], &notes->lane->cells[i]);
        notes->columns[x].onset &= grain == 1;
    }
}

static bool is_held(const roll *notes, int x, unsigned key)
{
    return x < SVG_PLOT_WIDTH && history_has_key(&notes->columns[x], key);
}

/* A bar ends a pixel early where the same note is struck again, if there is room to show that. */
static int bar_end(const roll *notes, int start, unsigned key)
{
    int x = start;
    for (; is_held(notes, x, key); x++)
        if (x - start >= SHORTEST_SPLIT && notes->columns[x].onset && is_held(notes, x + 1, key) &&
            !notes->columns[x + 1].onset)
            break;
    return x;
}

static bool find_bars(roll *notes)
{
    int free_from[VIEW_KEYS] = {0};
    notes->bar_count = notes->highest = 0;
    notes->lowest = VIEW_KEYS;
    for (int x = 0; x < SVG_PLOT_WIDTH; x++) {
        for (unsigned key = 0; key < VIEW_KEYS; key++) {
            if (x < free_from[key] || !is_held(notes, x, key))
                continue;
            if (notes->bar_count == MAX_BARS)
                return false;
            int end = bar_end(notes, x, key);
            notes->bars[notes->bar_count++] = (bar){x, end - x, key};
            free_from[key] = end + 1;
            if (key != VIEW_NO_PITCH && key < notes->lowest)
                notes->lowest = key;
            if (key > notes->highest)
                notes->highest = key;
        }
    }
    return true;
}

static void draw_level(const roll *notes)
{
    int drawn_x = 0, drawn_height = 0;
    fprintf(notes->file, "<path class=\"level\" d=\"M0 %d", notes->height);
    for (int x = 0; x <= SVG_PLOT_WIDTH; x++) {
        int level = x < SVG_PLOT_WIDTH ? notes->columns[x].level : 0;
        int height = (level * notes->height + VIEW_FULL_LEVEL - 1) / VIEW_FULL_LEVEL;
        if (height == drawn_height)
            continue;
        fprintf(notes->file, "h%dv%d", x - drawn_x, drawn_height - height);
        drawn_x = x;
        drawn_height = height;
    }
    fputs("z\"/>\n", notes->file);
}

/* The lane's range is centred, below room for the name of its highest note. */
static int key_y(const roll *notes, unsigned key)
{
    int bottom = notes->height - PADDING, room = bottom - PADDING - LETTER_HEIGHT;
    if (key == VIEW_NO_PITCH)
        return bottom;
    int range = (int)(notes->highest - notes->lowest);
    int used = range * MAX_SEMITONE_HEIGHT < room ? range * MAX_SEMITONE_HEIGHT : room;
    return bottom - (room - used) / 2 - (range ? (int)(key - notes->lowest) * used / range : 0);
}

static void draw_bars(const roll *notes, bool crowded)
{
    int x = 0, y = 0;
    fprintf(notes->file, "<path class=\"notes\" stroke-width=\"%s\" d=\"M0 0",
            crowded ? "1.5" : "3");
    for (const bar *note = notes->bars; note < notes->bars + notes->bar_count; note++) {
        fprintf(notes->file, "m%d %dh%d", note->x - x, key_y(notes, note->key) - y, note->width);
        x = note->x + note->width;
        y = key_y(notes, note->key);
    }
    fputs("\"/>\n", notes->file);
}

/* The tone of all the lane's notes, or -1. */
static int32_t only_tone(const roll *notes)
{
    int32_t tone = notes->bar_count ? notes->columns[notes->bars[0].x].tone : -1;
    for (const bar *note = notes->bars; note < notes->bars + notes->bar_count; note++)
        if (notes->columns[note->x].tone != tone)
            return -1;
    return tone;
}

/* A name has until the next note, so that it covers nothing. */
static void draw_names(const roll *notes)
{
    int32_t named_tone = only_tone(notes);
    for (size_t i = 0; i < notes->bar_count; i++) {
        const bar *note = &notes->bars[i];
        int room = (i + 1 < notes->bar_count ? note[1].x : SVG_PLOT_WIDTH) - note->x;
        int32_t tone = notes->columns[note->x + (note->width - 1) / 2].tone;
        char name[VIEW_NAME_SIZE], with_tone[2 * VIEW_NAME_SIZE];
        view_key_name(note->key, notes->lane->sampled, name);
        int size = snprintf(with_tone, sizeof with_tone, "%s #%" PRId32, name, tone);
        bool tells_tone = tone >= 0 && tone != named_tone && size * LETTER_WIDTH < room;
        if (tells_tone)
            named_tone = tone;
        if (*name && (int)strlen(name) * LETTER_WIDTH + 1 < room)
            fprintf(notes->file, "<text x=\"%d\" y=\"%d\">%s</text>\n", note->x + 2,
                    key_y(notes, note->key) - 3, tells_tone ? with_tone : name);
    }
}

static void draw_labels(const roll *notes, const char *voice)
{
    int middle = notes->height / 2;
    char tone[VIEW_NAME_SIZE] = "";
    if (only_tone(notes) >= 0)
        snprintf(tone, sizeof tone, ", #%" PRId32, only_tone(notes));
    fprintf(notes->file,
            "<text class=\"voice\" x=\"%d\" y=\"%d\">%s</text>"
            "<text class=\"dim\" x=\"%d\" y=\"%d\">%" PRIu64 " note%s%s</text>\n",
            SVG_MARGIN - SVG_LEFT, middle, voice, SVG_MARGIN - SVG_LEFT, middle + 11,
            notes->lane->notes, notes->lane->notes == 1 ? "" : "s", tone);
    if (notes->lowest > notes->highest)
        return;
    const unsigned ends[] = {notes->highest, notes->lowest};
    int count = notes->lowest == notes->highest ? 1 : 2;
    for (int i = 0; i < count; i++) {
        char name[VIEW_NAME_SIZE];
        view_key_name(ends[i], notes->lane->sampled, name);
        fprintf(notes->file, "<text class=\"dim\" x=\"%d\" y=\"%d\">%s</text>\n",
                SVG_PLOT_WIDTH + 8, middle + 9 - 6 * count + 12 * i, name);
    }
}

void svg_lane(const history *past, size_t voice, int height, FILE *file)
{
    roll notes = {.file = file, .lane = &past->lanes[voice], .height = height};
    fprintf(file, "<rect class=\"lane\" width=\"%d\" height=\"%d\"/>\n", SVG_PLOT_WIDTH, height);
    fill_columns(&notes, past, 1);
    draw_level(&notes);
    int grain = 1;
    while (!find_bars(&notes))
        fill_columns(&notes, past, grain *= 2);
    draw_bars(&notes, past->end / msxbus_tick_rate(past->voices.bus) >= CROWDED_SECONDS);
    if (grain == 1)
        draw_names(&notes);
    draw_labels(&notes, past->voices.names[voice]);
}
