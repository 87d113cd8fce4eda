/* An .m3u playlist: a file's name on each line, as any system writes it. */
#ifndef INPUT_PLAYLIST_H
#define INPUT_PLAYLIST_H

#include "input/input.h"

enum { PLAYLIST_SPELLINGS = 4 };

typedef struct playlist_entry {
    uint64_t line;
    /* What the name may be, the likeliest first, with '/' after each folder. A playlist does not
     * say its character set, and may name a drive of another computer. */
    const char *spellings[PLAYLIST_SPELLINGS];
} playlist_entry;

typedef bool playlist_visitor(void *context, const playlist_entry *entry, msx_error *error);

bool playlist_is_named(const char *name);

/* Errors leave naming the playlist to the caller. */
bool playlist_visit(input *source, playlist_visitor *visit, void *context, msx_error *error);

#endif
