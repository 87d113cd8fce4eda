/* The files of a folder, an archive or a disk: which are songs, their order, and their kits. */
#ifndef HOSTS_PLAYER_COLLECTION_H
#define HOSTS_PLAYER_COLLECTION_H

#include "input/input.h"

typedef struct collection_file {
    char *name; /* with '/' after each folder. It is a stranger's text. */
    byte_buffer data;
    char *flaw; /* why it has no data, or NULL */
} collection_file;

/* Zeroed, it is empty. */
typedef struct collection {
    /* For a host that adds only the names. NULL if the data is here. */
    input *(*open_file)(const struct collection *self, const char *name, msx_error *error);

    collection_file *files;
    size_t count, capacity;
    size_t *songs; /* indexes of files, in the order of playing */
    size_t song_count;
} collection;

/* Takes the data over, also when it fails. */
bool collection_add(collection *self, const char *name, byte_buffer data, const char *flaw,
                    msx_error *error);

/* Adds the files of a disk image. */
bool collection_add_disk(collection *self, const uint8_t *image, size_t size, msx_error *error);

/* Call it after the last file. Its playlists' songs come first, and then the others by name. */
bool collection_list_songs(collection *self, msx_error *error);

/* The index of a file, in any letter case; or `count`. */
size_t collection_find(const collection *self, const char *name);

/* The same for a file that goes with another: beside that, or else in any folder. */
size_t collection_find_companion(const collection *self, size_t index, const char *name);

input *collection_open(const collection *self, size_t index, msx_error *error);

void collection_free(collection *self);

/* Whether a file is a VGM file or a MoonBlaster song, by its name or its content. `source` is NULL
 * if it cannot be read. */
bool is_song(const char *name, const input *source);

#endif
