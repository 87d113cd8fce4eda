/* Names for the files that are made from songs. None leads to another folder, and no two are the
 * same, not even on a disk that ignores letter case. */
#ifndef HOSTS_CLI_OUTPUT_SONG_NAMES_H
#define HOSTS_CLI_OUTPUT_SONG_NAMES_H

/* Starts zeroed. */
typedef struct song_names {
    void *taken;
} song_names;

/* The next name, without an ending. It lasts until song_names_free. NULL for lack of memory. */
const char *song_names_add(song_names *names, const char *song);
void song_names_free(song_names *names);

#endif
