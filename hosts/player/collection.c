#include "hosts/player/collection.h"

#include "drivers/driver.h"
#include "input/disk_image.h"
#include "input/file_name.h"
#include "input/gzip.h"
#include "input/limits.h"
#include "input/playlist.h"
#include "util/error.h"

/* --- The files */

static bool make_room(collection *self, msx_error *error)
{
    if (self->count == LIMIT_ARCHIVE_MEMBERS)
        return error_set(error, "it has more than %d files, the limit", LIMIT_ARCHIVE_MEMBERS);
    if (self->count < self->capacity)
        return true;
    size_t capacity = 2 * self->capacity + 16;
    collection_file *files = realloc(self->files, capacity * sizeof *files);
    if (!files)
        return error_set(error, "out of memory");
    self->files = files;
    self->capacity = capacity;
    return true;
}

bool collection_add(collection *self, const char *name, byte_buffer data, const char *flaw,
                    msx_error *error)
{
    collection_file file = {strdup(name), data, flaw ? strdup(flaw) : NULL};
    if (!file.name || (flaw && !file.flaw)) {
        error_set(error, "out of memory");
    } else if (make_room(self, error)) {
        self->files[self->count++] = file;
        return true;
    }
    free(file.name);
    free(file.data.bytes);
    free(file.flaw);
    return false;
}

static bool add_from_disk(void *self, const char *name, byte_buffer data, const char *flaw,
                          msx_error *error)
{
    return collection_add(self, name, data, flaw, error);
}

bool collection_add_disk(collection *self, const uint8_t *image, size_t size, msx_error *error)
{
    return disk_image_visit(image, size, add_from_disk, self, error);
}

input *collection_open(const collection *self, size_t index, msx_error *error)
{
    const collection_file *file = &self->files[index];
    if (file->flaw) {
        error_set(error, "%s", file->flaw);
        return NULL;
    }
    return self->open_file ? self->open_file(self, file->name, error)
                           : input_from_memory(file->data.bytes, file->data.size, error);
}

void collection_free(collection *self)
{
    for (size_t i = 0; i < self->count; i++) {
        free(self->files[i].name);
        free(self->files[i].data.bytes);
        free(self->files[i].flaw);
    }
    free(self->files);
    free(self->songs);
    *self = (collection){0};
}

/* --- Finding one */

static int compare_files(const void *one, const void *other)
{
    const char *first = ((const collection_file *)one)->name;
    const char *second = ((const collection_file *)other)->name;
    int order = name_compare(first, second);
    return order ? order : strcmp(first, second);
}

size_t collection_find(const collection *self, const char *name)
{
    size_t first = 0;
    for (size_t end = self->count; first < end;) {
        size_t middle = first + (end - first) / 2;
        if (name_compare(self->files[middle].name, name) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    size_t found = self->count;
    for (size_t i = first; i < self->count && !name_compare(self->files[i].name, name); i++)
        if (i == first || !strcmp(self->files[i].name, name))
            found = i;
    return found;
}

/* `name` is relative to the folder of the file `index`. */
static size_t find_beside(const collection *self, size_t index, const char *name)
{
    const char *own = self->files[index].name;
    int folder = name_folder_length(own);
    for (; !strncmp(name, "./", 2) || (!strncmp(name, "../", 3) && folder > 0);
         name = strchr(name, '/') + 1)
        if (name[1] == '.')
            for (folder--; folder > 0 && own[folder - 1] != '/';)
                folder--;
    size_t size = (size_t)folder + strlen(name) + 1, found = self->count;
    char *path = malloc(size);
    if (path) {
        snprintf(path, size, "%.*s%s", folder, own, name);
        found = collection_find(self, path);
    }
    free(path);
    return found;
}

size_t collection_find_companion(const collection *self, size_t index, const char *name)
{
    size_t found = find_beside(self, index, name);
    for (size_t i = 0; found == self->count && i < self->count; i++)
        if (!name_compare(name_without_folder(self->files[i].name), name))
            found = i;
    return found;
}

/* --- The songs */

static bool has_song_content(const input *source)
{
    size_t size;
    const uint8_t *head = input_head(source, &size);
    if (!gzip_recognise(head, size)) {
        const driver *reader = driver_for(source, NULL);
        return reader && reader->is_song;
    }
    static const char signature[4] = {'V', 'g', 'm', ' '};
    byte_buffer start = {0};
    const char *flaw;
    bool is_vgm = gzip_unpack(head, size, &start, sizeof signature, &flaw, NULL) &&
                  start.size >= sizeof signature &&
                  !memcmp(start.bytes, signature, sizeof signature);
    free(start.bytes);
    return is_vgm;
}

static bool has_song_ending(const char *name)
{
    return name_has_ending(name, ".vgm") || name_has_ending(name, ".vgz") ||
           name_has_ending(name, ".mwm") || name_has_ending(name, ".mfm");
}

/* A damaged song counts too, so that it gets its message. macOS leaves a "._" file beside each. */
bool is_song(const char *name, const input *source)
{
    return strncmp(name_without_folder(name), "._", 2) != 0 &&
           (has_song_ending(name) || (source && has_song_content(source)));
}

typedef struct listing {
    collection *files;
    bool *is_waiting; /* for each file, whether it is a song that has no place yet */
    size_t playlist;
} listing;

static void place_song(listing *self, size_t index)
{
    if (self->is_waiting[index])
        self->files->songs[self->files->song_count++] = index;
    self->is_waiting[index] = false;
}

static bool place_entry(void *context, const playlist_entry *entry, msx_error *error)
{
    (void)error;
    listing *self = context;
    size_t found = self->files->count;
    for (size_t i = 0; i < PLAYLIST_SPELLINGS && found == self->files->count; i++)
        found = find_beside(self->files, self->playlist, entry->spellings[i]);
    if (found < self->files->count)
        place_song(self, found);
    return true;
}

bool collection_list_songs(collection *self, msx_error *error)
{
    if (self->count)
        qsort(self->files, self->count, sizeof *self->files, compare_files);
    listing list = {self, .is_waiting = allocate_zeroed(self->count * sizeof(bool), error)};
    self->songs = allocate_zeroed(self->count * sizeof *self->songs, error);
    bool good = list.is_waiting && self->songs;
    for (size_t i = 0; good && i < self->count; i++) {
        const char *name = self->files[i].name;
        input *source = has_song_ending(name) ? NULL : collection_open(self, i, NULL);
        list.is_waiting[i] = is_song(name, source);
        input_close(source);
    }
    /* A playlist only gives the order, so one that cannot be read loses no song. */
    for (; good && list.playlist < self->count; list.playlist++) {
        bool is_playlist = playlist_is_named(self->files[list.playlist].name);
        input *source = is_playlist ? collection_open(self, list.playlist, NULL) : NULL;
        if (source)
            playlist_visit(source, place_entry, &list, NULL);
        input_close(source);
    }
    for (size_t i = 0; good && i < self->count; i++)
        place_song(&list, i);
    free(list.is_waiting);
    return good;
}
