/* Follows the voices, after each write and each slice of sound, and keeps their history. */
#include "hosts/cli/output/timeline.h"

#include <stdlib.h>

#include "hosts/cli/output/timeline_grid.h"
#include "util/error.h"

/* --- The cells */

void grid_merge(grid_cell *into, const grid_cell *other)
{
    for (size_t i = 0; i < VOICE_KEYS / 64; i++) {
        into->keys[i] |= other->keys[i];
        if (other->keys[i])
            into->tone = other->tone;
    }
    if (other->level > into->level)
        into->level = other->level;
    into->onset |= other->onset;
}

static void halve_lane(grid_lane *lane)
{
    for (size_t i = 0; lane->used && i < GRID_CELLS; i++) {
        grid_cell cell = lane->cells[i];
        lane->cells[i] = (grid_cell){0};
        grid_merge(&lane->cells[i / 2], &cell);
    }
}

static void halve_tag(grid_tag *tag)
{
    for (size_t i = 0; i < GRID_CELLS; i++) {
        bool marked = tag->cells[i];
        tag->cells[i] = false;
        tag->cells[i / 2] |= marked;
    }
}

size_t grid_reach(timeline_grid *grid, msx_ticks time)
{
    for (; time >> grid->shift >= GRID_CELLS; grid->shift++) {
        for (size_t i = 0; i < grid->voices.count; i++)
            halve_lane(&grid->lanes[i]);
        for (size_t i = 0; i < grid->tag_count; i++)
            halve_tag(&grid->tags[i]);
    }
    if (time > grid->end)
        grid->end = time;
    return (size_t)(time >> grid->shift);
}

/* --- Following the voices */

/* A pitch takes two writes, and what sounds between them is not a note. */
enum { SETTLING_MS = 2 };

typedef struct follower {
    msx_voice_state state;
    uint8_t key, level;
    bool held, note_marked;
    bool uncounted; /* the key went down, and the chip has yet to count the note */
    msx_ticks note_start, key_start, level_time;
} follower;

struct timeline {
    timeline_grid grid;
    msx_ticks settling;
    follower followers[VOICES_MAX];
};

/* Marks the key that was held until now. Each note leaves a mark, however short it was. */
static void end_key(timeline *chart, grid_lane *lane, follower *voice, bool note_ends)
{
    const timeline_grid *grid = &chart->grid;
    bool settled = grid->end - voice->key_start >= chart->settling;
    if (voice->held && (settled || (note_ends && !voice->note_marked))) {
        grid_cell mark = {.tone = voice->state.tone};
        mark.keys[voice->key / 64] = UINT64_C(1) << voice->key % 64;
        for (msx_ticks i = voice->key_start >> grid->shift; i <= grid->end >> grid->shift; i++)
            grid_merge(&lane->cells[i], &mark);
        voice->note_marked = true;
    }
    voice->key_start = grid->end;
}

static void follow_note(timeline *chart, grid_lane *lane, follower *voice,
                        const msx_voice_state *state)
{
    uint32_t begun = state->muted ? 0 : state->notes - voice->state.notes;
    bool pressed = state->key_on && !voice->state.key_on;
    bool begins = pressed || begun > voice->uncounted;
    lane->notes += begun;
    if (begun || chart->grid.end - voice->note_start > chart->settling)
        voice->uncounted = false;
    const msxbus_device *device = chart->grid.voices.devices[voice - chart->followers];
    uint8_t key = state->pitch == voice->state.pitch && state->tone == voice->state.tone
                      ? voice->key
                      : voice_key(state, device_tone(device, state->tone));
    if (begins || key != voice->key || state->key_on != voice->held ||
        state->tone != voice->state.tone)
        end_key(chart, lane, voice, begins || !state->key_on);
    voice->key = key;
    voice->held = begins || state->key_on;
    if (!begins)
        return;
    lane->used = true;
    lane->sampled = state->sampled;
    voice->uncounted = !begun;
    lane->cells[chart->grid.end >> chart->grid.shift].onset = true;
    voice->note_start = chart->grid.end;
    voice->note_marked = false;
}

static void follow_level(timeline *chart, grid_lane *lane, follower *voice,
                         const msx_voice_state *state)
{
    int from = voice->level, to = state->level == voice->state.level ? from : voice_level(state);
    /* A look at a note's very start comes before its attack, which is seldom slow. */
    if (to > from && voice->level_time - voice->note_start < chart->settling)
        from = to;
    int first = (int)(voice->level_time >> chart->grid.shift);
    int steps = (int)(chart->grid.end >> chart->grid.shift) - first;
    for (int i = 0; (from || to) && i <= steps; i++) {
        grid_cell *cell = &lane->cells[first + i];
        int level = steps ? from + (to - from) * i / steps : to;
        cell->level = level > cell->level ? (uint8_t)level : cell->level;
        lane->used = true;
    }
    voice->level = (uint8_t)to;
    voice->level_time = chart->grid.end;
}

void timeline_sample(timeline *chart)
{
    timeline_grid *grid = &chart->grid;
    grid_reach(grid, msxbus_now(grid->voices.bus));
    voice_states_inspect(&grid->voices);
    for (size_t i = 0; i < grid->voices.count; i++) {
        const msx_voice_state *state = &grid->voices.states[i];
        follow_level(chart, &grid->lanes[i], &chart->followers[i], state);
        follow_note(chart, &grid->lanes[i], &chart->followers[i], state);
        chart->followers[i].state = *state;
    }
}

static void on_access(void *context, const msxbus_event *event)
{
    if (event->kind != MSXBUS_IN)
        timeline_sample(context);
}

timeline *timeline_open(msxbus *bus, msx_error *error)
{
    timeline *chart = calloc(1, sizeof *chart);
    if (chart) {
        voice_states_find(&chart->grid.voices, bus);
        chart->settling = msxbus_tick_rate(bus) * SETTLING_MS / 1000;
        chart->grid.lanes = calloc(chart->grid.voices.count + 1, sizeof(grid_lane));
        if (chart->grid.lanes && msxbus_add_observer(bus, on_access, chart))
            return chart;
    }
    timeline_close(chart);
    error_set(error, "no room for a timeline");
    return NULL;
}

void timeline_warn(timeline *chart, const msx_warning *warning)
{
    timeline_grid *grid = &chart->grid;
    size_t index = 0;
    while (index < grid->tag_count && grid->tags[index].tag != warning->tag)
        index++;
    if (index == GRID_TAGS)
        return;
    grid_tag *tag = &grid->tags[index];
    if (index == grid->tag_count) {
        grid->tag_count++;
        tag->tag = warning->tag;
        tag->first_time = warning->time;
        char text[SAFE_TEXT_SIZE];
        snprintf(text, sizeof text, "%s; %s", warning->cause, warning->remedy);
        safe_text_clean(text, tag->first_text);
    }
    tag->count++;
    tag->cells[grid_reach(grid, warning->time)] = true;
}

void timeline_write(timeline *chart, const char *title, FILE *file)
{
    timeline_sample(chart);
    for (size_t i = 0; i < chart->grid.voices.count; i++)
        end_key(chart, &chart->grid.lanes[i], &chart->followers[i], true);
    svg_write(&chart->grid, title, file);
}

void timeline_close(timeline *chart)
{
    if (!chart)
        return;
    msxbus_remove_observer(chart->grid.voices.bus, on_access, chart);
    free(chart->grid.lanes);
    free(chart);
}
