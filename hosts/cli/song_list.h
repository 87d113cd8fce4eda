/* The files that a command line names, with each folder, playlist, archive and disk opened up. */
#ifndef HOSTS_CLI_SONG_LIST_H
#define HOSTS_CLI_SONG_LIST_H

#include "hosts/player/collection.h"

/* A collection on this computer. */
typedef struct stored_collection {
    collection files;
    struct stored_collection *next;
    char path[];
} stored_collection;

/* Any program that is to be run, or a place that should have had one. */
typedef struct song {
    char *name;                    /* a path, which may lead into an archive or a disk; or "-" */
    const stored_collection *from; /* or NULL */
    size_t index;                  /* in that */
    char *flaw;                    /* why there is nothing to open, or NULL */
} song;

/* Zeroed, it is empty. */
typedef struct song_list {
    song *songs;
    size_t count;
    bool has_collection;
    stored_collection *collections;
} song_list;

/* What cannot be read is added with its flaw. It fails only for lack of memory. */
bool song_list_add(song_list *list, const char *path, msx_error *error);
void song_list_free(song_list *list);

input *song_open(const song *self, msx_error *error);

/* False for a pipe, and for standard input. */
bool song_can_reopen(const song *self);

/* The file on this computer that holds it. */
const char *song_file(const song *self);

/* Finds a file that goes with the song, such as its kit, and adds it to `found`. False if there is
 * none. Free `found` before the song's own list. */
bool song_find_companion(const song *self, const char *name, song_list *found);

#endif
