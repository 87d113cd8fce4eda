#include "hosts/cli/output/history.h"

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
