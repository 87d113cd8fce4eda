/* Draws a timeline as SVG. Sizes are in pixels. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "hosts/cli/output/timeline_grid.h"
#include "util/short_text.h"

/* --- One voice: its level as an area, and its notes as a piano roll */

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
    const grid_lane *lane;
    const msxbus_device *device;
    int height;
    grid_cell columns[SVG_PLOT_WIDTH];
    unsigned lowest, highest;
    bar bars[MAX_BARS]; /* from left to right */
    size_t bar_count;
} roll;

void svg_cells_at(const timeline_grid *grid, int x, size_t *first, size_t *last)
{
    double cells = (double)grid->end / (double)(UINT64_C(1) << grid->shift);
    size_t final = (size_t)(grid->end >> grid->shift);
    size_t start = (size_t)(cells * x / SVG_PLOT_WIDTH);
    size_t next = x + 1 < SVG_PLOT_WIDTH ? (size_t)(cells * (x + 1) / SVG_PLOT_WIDTH) : final + 1;
    *first = start;
    *last = next > start ? next - 1 : start;
}

static void fill_columns(roll *notes, const timeline_grid *grid, int grain)
{
    for (int x = 0; x < SVG_PLOT_WIDTH; x++) {
        int left = x - x % grain, right = left + grain;
        size_t first, last, unused;
        svg_cells_at(grid, left, &first, &unused);
        svg_cells_at(grid, (right < SVG_PLOT_WIDTH ? right : SVG_PLOT_WIDTH) - 1, &unused, &last);
        notes->columns[x] = (grid_cell){0};
        for (size_t i = first; i <= last; i++)
            grid_merge(&notes->columns[x], &notes->lane->cells[i]);
        notes->columns[x].onset &= grain == 1;
    }
}

static bool is_held(const roll *notes, int x, unsigned key)
{
    return x < SVG_PLOT_WIDTH && grid_has_key(&notes->columns[x], key);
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
    int free_from[VOICE_KEYS] = {0};
    notes->bar_count = notes->highest = 0;
    notes->lowest = VOICE_KEYS;
    for (int x = 0; x < SVG_PLOT_WIDTH; x++) {
        for (unsigned key = 0; key < VOICE_KEYS; key++) {
            if (x < free_from[key] || !is_held(notes, x, key))
                continue;
            if (notes->bar_count == MAX_BARS)
                return false;
            int end = bar_end(notes, x, key);
            notes->bars[notes->bar_count++] = (bar){x, end - x, key};
            free_from[key] = end + 1;
            if (key != VOICE_NO_PITCH && key < notes->lowest)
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
        int height = (level * notes->height + VOICE_FULL_LEVEL - 1) / VOICE_FULL_LEVEL;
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
    if (key == VOICE_NO_PITCH)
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

static int32_t tone_of(const roll *notes, const bar *note)
{
    return notes->columns[note->x + (note->width - 1) / 2].tone;
}

typedef struct tone_label {
    char text[VOICE_INSTRUMENT_SIZE];
} tone_label;

/* "grand piano", "#384", or nothing. */
static tone_label label_of(const roll *notes, const bar *note)
{
    tone_label label;
    int32_t tone = tone_of(notes, note);
    voice_instrument(device_tone(notes->device, tone), label.text);
    if (!*label.text && tone >= 0)
        snprintf(label.text, sizeof label.text, "#%" PRId32, tone);
    return label;
}

/* The label of all the lane's notes, or nothing. */
static tone_label only_label(const roll *notes)
{
    tone_label label = notes->bar_count ? label_of(notes, notes->bars) : (tone_label){""};
    for (const bar *note = notes->bars; note < notes->bars + notes->bar_count; note++)
        if (strcmp(label_of(notes, note).text, label.text) != 0)
            return (tone_label){""};
    return label;
}

static void name_key(const roll *notes, const bar *note, char name[VOICE_NAME_SIZE])
{
    bool is_known = device_tone(notes->device, tone_of(notes, note)) != NULL;
    voice_key_name(note->key, notes->lane->sampled && !is_known, name);
}

/* A name has until the next note, so that it covers nothing. */
static void draw_names(const roll *notes)
{
    tone_label told = only_label(notes);
    for (size_t i = 0; i < notes->bar_count; i++) {
        const bar *note = &notes->bars[i];
        int room = (i + 1 < notes->bar_count ? note[1].x : SVG_PLOT_WIDTH) - note->x;
        tone_label label = label_of(notes, note);
        char name[VOICE_NAME_SIZE], with_tone[VOICE_NAME_SIZE + VOICE_INSTRUMENT_SIZE];
        name_key(notes, note, name);
        int size = snprintf(with_tone, sizeof with_tone, "%s %s", name, label.text);
        bool tells_tone =
            *label.text && strcmp(label.text, told.text) != 0 && size * LETTER_WIDTH < room;
        if (tells_tone)
            told = label;
        if (!*name || (int)strlen(name) * LETTER_WIDTH + 1 >= room)
            continue;
        const char *text = tells_tone ? with_tone : name;
        fprintf(notes->file, "<text x=\"%d\" y=\"%d\">", note->x + 2, key_y(notes, note->key) - 3);
        safe_text_xml(notes->file, text, strlen(text));
        fputs("</text>\n", notes->file);
    }
}

static void draw_labels(const roll *notes, const char *voice)
{
    enum { MOST_LETTERS = (SVG_LEFT - SVG_MARGIN) / LETTER_WIDTH + 1 };
    tone_label label = only_label(notes);
    bool is_name = *label.text && *label.text != '#'; /* it gets a line of its own */
    int middle = notes->height / 2 - (is_name ? 5 : 0), x = SVG_MARGIN - SVG_LEFT;
    fprintf(notes->file,
            "<text class=\"voice\" x=\"%d\" y=\"%d\">%s</text>"
            "<text class=\"dim\" x=\"%d\" y=\"%d\">%" PRIu64 " note%s%s%s</text>\n",
            x, middle, voice, x, middle + (is_name ? 20 : 11), notes->lane->notes,
            notes->lane->notes == 1 ? "" : "s", *label.text == '#' ? ", " : "",
            is_name ? "" : label.text);
    if (is_name) {
        fprintf(notes->file, "<text class=\"dim\" x=\"%d\" y=\"%d\">", x, middle + 10);
        for (char *space; strlen(label.text) > MOST_LETTERS && (space = strrchr(label.text, ' '));)
            *space = '\0';
        safe_text_xml(notes->file, label.text, strnlen(label.text, MOST_LETTERS));
        fputs("</text>\n", notes->file);
    }
    const unsigned ends[] = {notes->highest, notes->lowest};
    int count = !notes->bar_count ? 0 : notes->lowest == notes->highest ? 1 : 2;
    for (int i = 0; i < count; i++) {
        const bar *note = notes->bars;
        while (note->key != ends[i] && note + 1 < notes->bars + notes->bar_count)
            note++;
        char name[VOICE_NAME_SIZE];
        name_key(notes, note, name);
        fprintf(notes->file, "<text class=\"dim\" x=\"%d\" y=\"%d\">%s</text>\n",
                SVG_PLOT_WIDTH + 8, notes->height / 2 + 9 - 6 * count + 12 * i, name);
    }
}

void svg_lane(const timeline_grid *grid, size_t voice, int height, FILE *file)
{
    roll notes = {.file = file,
                  .lane = &grid->lanes[voice],
                  .device = grid->voices.devices[voice],
                  .height = height};
    fprintf(file, "<rect class=\"lane\" width=\"%d\" height=\"%d\"/>\n", SVG_PLOT_WIDTH, height);
    fill_columns(&notes, grid, 1);
    draw_level(&notes);
    int grain = 1;
    while (!find_bars(&notes))
        fill_columns(&notes, grid, grain *= 2);
    draw_bars(&notes, grid->end / msxbus_tick_rate(grid->voices.bus) >= CROWDED_SECONDS);
    if (grain == 1)
        draw_names(&notes);
    draw_labels(&notes, grid->voices.names[voice]);
}

/* --- The page: title, time axis, warnings and legend */

enum {
    WIDTH = SVG_LEFT + SVG_PLOT_WIDTH + SVG_RIGHT,
    HEADER_HEIGHT = 78,
    AXIS_HEIGHT = 26,
    LINE_HEIGHT = 16,
    LANE_GAP = 3,
    LOWEST_LANE = 30,
    HIGHEST_LANE = 72,
    LANES_HEIGHT = 560, /* shared out, within those limits */
    MOST_TICKS = 12,
    MARK_WIDTH = 8,
    MOST_GUIDES = 12,
    TITLE_COLUMNS = 84,
    TAG_COLUMNS = 15,
    LEGEND_COLUMNS = 136,
    TIME_SIZE = 48,
};

/* The picture has its own background, so it can be read on any page in either scheme. */
static const char style[] =
    "<style>\n"
    "svg{font-size:9px;"
    "font-family:'DejaVu Sans',Verdana,sans-serif}\n"
    "text{fill:#1f2933}.dim,.axis{fill:#5c6773}.axis,.legend{font-size:11px}\n"
    ".axis{text-anchor:middle}.title{font-size:18px;font-weight:bold}\n"
    ".voice{font-size:12px;font-weight:bold}.page{fill:#fff;stroke:#d0d7de}\n"
    ".lane{fill:#808a99;fill-opacity:.08}.grid{stroke:#808a99;stroke-opacity:.25}\n"
    ".synth{color:#1a62c9}.sampled{color:#0b8060}.warning{color:#d1242f}\n"
    ".level{fill:currentColor;fill-opacity:.18}.notes{stroke:currentColor;fill:none}\n"
    ".mark,.tag{fill:currentColor}.tag{font-weight:bold}\n"
    ".guide{stroke:currentColor;stroke-dasharray:3 3}\n"
    "@media(prefers-color-scheme:dark){.page{fill:#0d1117;stroke:#30363d}text{fill:#e6edf3}\n"
    ".dim,.axis{fill:#9aa5b1}.synth{color:#6cb0ff}.sampled{color:#4fd1a5}"
    ".warning{color:#ff7b72}}\n"
    "</style>\n";

typedef struct page {
    FILE *file;
    const timeline_grid *grid;
    double tick_rate, seconds;
    size_t lane_count;
    int lane_height, lanes_top, lanes_bottom;
} page;

static const char *format_time(double seconds, int decimals, char text[TIME_SIZE])
{
    double scale = pow(10, decimals), rounded = round(seconds * scale) / scale;
    double minutes = floor(rounded / 60);
    int size = minutes < 60 ? snprintf(text, TIME_SIZE, "%.0f", minutes)
                            : snprintf(text, TIME_SIZE, "%.0f:%02.0f", floor(minutes / 60),
                                       fmod(minutes, 60));
    snprintf(text + size, (size_t)(TIME_SIZE - size), ":%0*.*f", decimals ? decimals + 3 : 2,
             decimals, fmod(rounded, 60));
    return text;
}

static void put_cut(FILE *file, const char *text, size_t columns)
{
    char clean[SAFE_TEXT_SIZE];
    safe_text_clean(text, clean);
    size_t size = safe_text_fit(clean, columns);
    safe_text_xml(file, clean, size);
    if (clean[size])
        fputs("&#x2026;", file);
}

static double tick_step(double seconds)
{
    static const double steps[] = {0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1,
                                   2,     5,     10,    15,   30,   60,   120, 300, 600, 1800};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
        if (seconds <= steps[i] * MOST_TICKS)
            return steps[i];
    return 3600 * ceil(seconds / 3600 / (MOST_TICKS / 2.0));
}

static void draw_axis(const page *sheet)
{
    double step = tick_step(sheet->seconds);
    int decimals = (step < 1) + (step < 0.1) + (step < 0.01);
    for (int i = 0; i * step <= sheet->seconds * (1 + 1e-6); i++) {
        long x = SVG_LEFT + (i ? lround(i * step / sheet->seconds * SVG_PLOT_WIDTH) : 0);
        char time[TIME_SIZE];
        format_time(i * step, decimals, time);
        fprintf(sheet->file, "<path class=\"grid\" d=\"M%ld.5 %dV%d\"/>", x, HEADER_HEIGHT - 4,
                sheet->lanes_bottom + 2);
        const int rows[] = {HEADER_HEIGHT - 8, sheet->lanes_bottom + 14};
        for (size_t row = 0; row < 2; row++)
            fprintf(sheet->file, "<text class=\"axis\" x=\"%ld\" y=\"%d\">%s</text>\n", x,
                    rows[row], time);
    }
}

/* The key to the numbers before the voices' names. */
static void draw_devices(const page *sheet)
{
    const msxbus *bus = sheet->grid->voices.bus;
    if (msxbus_device_count(bus) < 2)
        return;
    short_text key = {""};
    for (size_t i = 0; i < msxbus_device_count(bus); i++)
        short_text_add(&key, "%s%zu: %s", i ? ", " : "", i + 1,
                       msxbus_device_plugin(msxbus_device_at(bus, i))->name);
    fprintf(sheet->file, "<text class=\"dim\" x=\"%d\" y=\"58\">Devices ", SVG_MARGIN);
    put_cut(sheet->file, key.text, LEGEND_COLUMNS);
    fputs("</text>\n", sheet->file);
}

static void draw_header(const page *sheet, const char *title)
{
    char time[TIME_SIZE];
    fprintf(sheet->file, "<text class=\"title\" x=\"%d\" y=\"28\">", SVG_MARGIN);
    put_cut(sheet->file, title, TITLE_COLUMNS);
    fprintf(sheet->file,
            "</text>\n<text class=\"legend dim\" x=\"%d\" y=\"46\">%s, %zu voice%s. %s</text>\n",
            SVG_MARGIN, format_time(sheet->seconds, 2, time), sheet->lane_count,
            sheet->lane_count == 1 ? "" : "s",
            sheet->lane_count
                ? "Bars are notes, and shading is level, from -60 to 0 dB. Samples outside the "
                  "ROM are in semitones from 44.1 kHz, with their #tone."
                : "No note was played.");
}

static void draw_lanes(const page *sheet)
{
    int y = sheet->lanes_top;
    for (size_t i = 0; i < sheet->grid->voices.count; i++) {
        const grid_lane *lane = &sheet->grid->lanes[i];
        if (!lane->used)
            continue;
        fprintf(sheet->file, "<g class=\"%s\" transform=\"translate(%d %d)\">\n",
                lane->sampled ? "sampled" : "synth", SVG_LEFT, y);
        svg_lane(sheet->grid, i, sheet->lane_height, sheet->file);
        fputs("</g>\n", sheet->file);
        y += sheet->lane_height + LANE_GAP;
    }
}

/* A row of marks. A few of them also get a line through the lanes; many would hide the notes. */
static void draw_marks(const page *sheet, const grid_tag *tag, int y)
{
    int marks[SVG_PLOT_WIDTH], count = 0;
    for (int x = 0; x < SVG_PLOT_WIDTH; x++) {
        size_t first, last;
        svg_cells_at(sheet->grid, x, &first, &last);
        if (memchr(tag->cells + first, true, last - first + 1) &&
            (!count || SVG_LEFT + x - marks[count - 1] >= MARK_WIDTH / 2))
            marks[count++] = SVG_LEFT + x;
    }
    fprintf(sheet->file, "<text class=\"tag\" x=\"%d\" y=\"%d\">", SVG_MARGIN, y);
    put_cut(sheet->file, tag->tag->name, TAG_COLUMNS);
    fputs("</text><path class=\"mark\" d=\"", sheet->file);
    for (int i = 0; i < count; i++)
        fprintf(sheet->file, "M%d.5 %dl-4-9h%dz", marks[i], y + 1, MARK_WIDTH);
    fputs("\"/>\n", sheet->file);
    for (int i = 0; count <= MOST_GUIDES && i < count; i++)
        fprintf(sheet->file, "<path class=\"guide\" d=\"M%d.5 %dV%d\"/>\n", marks[i], y,
                sheet->lanes_bottom);
}

/* The size of the next line of the legend, which ends after a word if it can. */
static size_t line_size(const char *text)
{
    size_t size = safe_text_fit(text, LEGEND_COLUMNS);
    const char *space = text[size] ? memrchr(text, ' ', size) : NULL;
    return space ? (size_t)(space - text) + 1 : size;
}

static int legend_height(const grid_tag *tag)
{
    int height = LINE_HEIGHT + LINE_HEIGHT / 2;
    for (const char *text = tag->first_text; *text; text += line_size(text))
        height += LINE_HEIGHT;
    return height;
}

static void draw_legend(const page *sheet, const grid_tag *tag, int y)
{
    char time[TIME_SIZE];
    fprintf(sheet->file,
            "<path class=\"mark\" d=\"M%d %dl-4-9h%dz\"/>"
            "<text class=\"legend\" x=\"%d\" y=\"%d\"><tspan class=\"tag\">[",
            SVG_LEFT - MARK_WIDTH - 2, y + 1, MARK_WIDTH, SVG_LEFT, y);
    put_cut(sheet->file, tag->tag->name, LEGEND_COLUMNS / 2);
    fputs("]</tspan> ", sheet->file);
    if (tag->count > 1)
        fprintf(sheet->file, "%" PRIu64 " times, first ", tag->count);
    fprintf(sheet->file, "at %s</text>\n",
            format_time((double)tag->first_time / sheet->tick_rate, 3, time));
    for (const char *text = tag->first_text; *text; text += line_size(text)) {
        y += LINE_HEIGHT;
        fprintf(sheet->file, "<text class=\"legend dim\" x=\"%d\" y=\"%d\">", SVG_LEFT, y);
        safe_text_xml(sheet->file, text, line_size(text));
        fputs("</text>\n", sheet->file);
    }
}

static void draw_warnings(const page *sheet)
{
    int y = sheet->lanes_bottom + AXIS_HEIGHT + LINE_HEIGHT;
    for (size_t i = 0; i < sheet->grid->tag_count; i++) {
        const grid_tag *tag = &sheet->grid->tags[i];
        fputs("<g class=\"warning\">\n", sheet->file);
        draw_marks(sheet, tag, HEADER_HEIGHT + (int)i * LINE_HEIGHT + 11);
        draw_legend(sheet, tag, y);
        fputs("</g>\n", sheet->file);
        y += legend_height(tag);
    }
}

static page lay_out(const timeline_grid *grid, FILE *file)
{
    page sheet = {.file = file, .grid = grid, .lane_height = HIGHEST_LANE};
    sheet.tick_rate = (double)msxbus_tick_rate(grid->voices.bus);
    sheet.seconds = (double)grid->end / sheet.tick_rate;
    for (size_t i = 0; i < grid->voices.count; i++)
        sheet.lane_count += grid->lanes[i].used;
    int count = (int)sheet.lane_count;
    while (sheet.lane_height > LOWEST_LANE && count * sheet.lane_height > LANES_HEIGHT)
        sheet.lane_height--;
    sheet.lanes_top = HEADER_HEIGHT + (int)grid->tag_count * LINE_HEIGHT;
    sheet.lanes_bottom = sheet.lanes_top + count * (sheet.lane_height + LANE_GAP);
    return sheet;
}

void svg_write(const timeline_grid *grid, const char *title, FILE *file)
{
    page sheet = lay_out(grid, file);
    int height = sheet.lanes_bottom + AXIS_HEIGHT + LINE_HEIGHT / 2;
    for (size_t i = 0; i < grid->tag_count; i++)
        height += legend_height(&grid->tags[i]);
    fprintf(file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\">\n<title>",
            WIDTH, height, WIDTH, height);
    put_cut(file, title, SAFE_TEXT_SIZE);
    fprintf(file,
            "</title>\n%s<rect class=\"page\" x=\".5\" y=\".5\" width=\"%d\" height=\"%d\" "
            "rx=\"6\"/>\n",
            style, WIDTH - 1, height - 1);
    draw_header(&sheet, title);
    draw_devices(&sheet);
    draw_axis(&sheet);
    draw_lanes(&sheet);
    draw_warnings(&sheet);
    fputs("</svg>\n", file);
}
