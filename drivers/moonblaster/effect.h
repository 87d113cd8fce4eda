/* What moves a track's pitch in every tick: a bend, or a modulation by one of the song's tables. */
#ifndef DRIVERS_MOONBLASTER_EFFECT_H
#define DRIVERS_MOONBLASTER_EFFECT_H

#include "drivers/moonblaster/song.h"

enum { MB_MODULATION_SIZE = 16, MB_MODULATION_END = 10 };

/* All zero is none. */
typedef struct mb_effect {
    bool is_on;
    int bend;
    const uint8_t *first, *next; /* of a modulation; else NULL */
} mb_effect;

static inline mb_effect mb_bend(int step)
{
    return (mb_effect){.is_on = true, .bend = step};
}

static inline mb_effect mb_modulation(const mb_song *song, size_t table)
{
    const uint8_t *first = song->modulations + table * MB_MODULATION_SIZE;
    return (mb_effect){.is_on = true, .first = first, .next = first};
}

/* A table with no end mark runs on through the header, as in the original. */
static inline uint8_t mb_modulation_take(mb_effect *effect, const mb_song *song)
{
    uint8_t entry = *effect->next++;
    if (effect->next == song->modulations_end || *effect->next == MB_MODULATION_END)
        effect->next = effect->first;
    return entry;
}

#endif
