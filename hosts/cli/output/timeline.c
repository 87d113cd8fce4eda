/* Follows the voices, after each write and each slice of sound, and keeps their history. */
#include "hosts/cli/output/timeline.h"

#include <stdlib.h>

#include "hosts/cli/output/history.h"
#include "util/error.h"

/* --- The cells */

void history_merge(history_cell *into, const history_cell *other)
{
    for (size_t i = 0; i < VIEW_KEYS / 64; i++) {
        into->keys[i] |= other->keys[i];
        if (other->keys[i])
            into->tone = other->tone;
    }
    if (other->level > into->level)
        into->level = other->level;
    into->onset |= other->onset;
}

static void halve_lane(history_lane *lane)
{
    for (size_t i = 0; lane->used && i < HISTORY_CELLS; i++) {
        history_cell cell = lane->cells[i];
        lane->cells[i] = (history_cell){0};
        history_merge(&lane->cells[i / 2], &cell);
    }
}

static void halve_tag(history_tag *tag)
{
    for (size_t i = 0; i < HISTORY_CELLS; i++) {
        bool marked = tag->cells[i];
        tag->cells[i] = false;
        tag->cells[i / 2] |= marked;
    }
}

size_t history_reach(history *past, msx_ticks time)
{
    for (; time >> past->shift >= HISTORY_CELLS; past->shift++) {
        for (size_t i = 0; i < past->voices.count; i++)
            halve_lane(&past->lanes[i]);
        for (size_t i = 0; i < past->tag_count; i++)
            halve_tag(&past->tags[i]);
    }
    if (time > past->end)
        past->end = time;
    return (size_t)(time >> past->shift);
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
    history past;
    msx_ticks settling;
    follower followers[VIEW_MAX_VOICES];
};

/* Marks the key that was held until now. Each note leaves a mark, however short it was. */
static void end_key(timeline *chart, history_lane *lane, follower *voice, bool note_ends)
{
    const history *past = &chart->past;
    bool settled = past->end - voice->key_start >= chart->settling;
    if (voice->held && (settled || (note_ends && !voice->note_marked))) {
        history_cell mark = {.tone = voice->state.tone};
        mark.keys[voice->key / 64] = UINT64_C(1) << voice->key % 64;
        for (msx_ticks i = voice->key_start >> past->shift; i <= past->end >> past->shift; i++)
            history_merge(&lane->cells[i], &mark);
        voice->note_marked = true;
    }
    voice->key_start = past->end;
}

static void follow_note(timeline *chart, history_lane *lane, follower *voice,
                        const msx_voice_state *state)
{
    uint32_t begun = state->muted ? 0 : state->notes - voice->state.notes;
    bool pressed = state->key_on && !voice->state.key_on;
    bool begins = pressed || begun > voice->uncounted;
    lane->notes += begun;
    if (begun || chart->past.end - voice->note_start > chart->settling)
        voice->uncounted = false;
    uint8_t key = state->pitch == voice->state.pitch ? voice->key : view_key(state);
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
    lane->cells[chart->past.end >> chart->past.shift].onset = true;
    voice->note_start = chart->past.end;
    voice->note_marked = false;
}

static void follow_level(timeline *chart, history_lane *lane, follower *voice,
                         const msx_voice_state *state)
{
    int from = voice->level, to = state->level == voice->state.level ? from : view_level(state);
    /* A look at a note's very start comes before its attack, which is seldom slow. */
    if (to > from && voice->level_time - voice->note_start < chart->settling)
        from = to;
    int first = (int)(voice->level_time >> chart->past.shift);
    int steps = (int)(chart->past.end >> chart->past.shift) - first;
    for (int i = 0; (from || to) && i <= steps; i++) {
        history_cell *cell = &lane->cells[first + i];
        int level = steps ? from + (to - from) * i / steps : to;
        cell->level = level > cell->level ? (uint8_t)level : cell->level;
        lane->used = true;
    }
    voice->level = (uint8_t)to;
    voice->level_time = chart->past.end;
}

void timeline_sample(timeline *chart)
{
    history *past = &chart->past;
    history_reach(past, msxbus_now(past->voices.bus));
    view_voices_inspect(&past->voices);
    for (size_t i = 0; i < past->voices.count; i++) {
        const msx_voice_state *state = &past->voices.states[i];
        follow_level(chart, &past->lanes[i], &chart->followers[i], state);
        follow_note(chart, &past->lanes[i], &chart->followers[i], state);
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
        view_voices_find(&chart->past.voices, bus);
        chart->settling = msxbus_tick_rate(bus) * SETTLING_MS / 1000;
        chart->past.lanes = calloc(chart->past.voices.count + 1, sizeof(history_lane));
        if (chart->past.lanes && msxbus_add_observer(bus, on_access, chart))
            return chart;
    }
    timeline_close(chart);
    error_set(error, "no room for a timeline");
    return NULL;
}

void timeline_warn(timeline *chart, const msx_warning *warning)
{
    history *past = &chart->past;
    size_t index = 0;
    while (index < past->tag_count && past->tags[index].tag != warning->tag)
        index++;
    if (index == HISTORY_TAGS)
        return;
    history_tag *tag = &past->tags[index];
    if (index == past->tag_count) {
        past->tag_count++;
        tag->tag = warning->tag;
        tag->first_time = warning->time;
        char text[VIEW_TEXT_SIZE];
        snprintf(text, sizeof text, "%s; %s", warning->cause, warning->remedy);
        view_text_clean(text, tag->first_text);
    }
    tag->count++;
    tag->cells[history_reach(past, warning->time)] = true;
}

void timeline_write(timeline *chart, const char *title, FILE *file)
{
    timeline_sample(chart);
    for (size_t i = 0; i < chart->past.voices.count; i++)
        end_key(chart, &chart->past.lanes[i], &chart->followers[i], true);
    svg_write(&chart->past, title, file);
}

void timeline_close(timeline *chart)
{
    if (!chart)
        return;
    msxbus_remove_observer(chart->past.voices.bus, on_access, chart);
    free(chart->past.lanes);
    free(chart);
}
