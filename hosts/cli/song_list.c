#include "hosts/cli/song_list.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <inttypes.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hosts/common/interrupt.h"
#include "input/archive.h"
#include "input/file_name.h"
#include "input/limits.h"
#include "input/playlist.h"
#include "util/error.h"

/* --- Collections on this computer */

static char *join(const char *folder, const char *name)
{
    char *path;
    bool has_slash = !*folder || folder[strlen(folder) - 1] == '/';
    return asprintf(&path, "%s%s%s", folder, has_slash ? "" : "/", name) < 0 ? NULL : path;
}

static input *open_in_folder(const collection *files, const char *name, msx_error *error)
{
    char *path = join(((const stored_collection *)files)->path, name);
    input *source = path ? input_open(path, error) : NULL;
    if (!path)
        error_set(error, "out of memory");
    free(path);
    return source;
}

static bool is_regular(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode);
}

/* Links to folders and hidden folders are left out. */
static bool read_folder(stored_collection *self, msx_error *error)
{
    self->files.open_file = open_in_folder;
    FTS *tree = access(self->path, R_OK) == 0
                    ? fts_open((char *[]){self->path, NULL},
                               FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, NULL)
                    : NULL;
    if (!tree)
        return error_set(error, "cannot read it: %s", strerror(errno));
    bool good = true;
    for (FTSENT *entry; good && !interrupt_signal && (entry = fts_read(tree));) {
        const char *name = entry->fts_path + (entry->fts_level ? strlen(self->path) : 0);
        if (entry->fts_info == FTS_D && entry->fts_level > 0 && *entry->fts_name == '.')
            fts_set(tree, entry, FTS_SKIP);
        else if (is_regular(entry->fts_path))
            good = collection_add(&self->files, name + strspn(name, "/"), (byte_buffer){0}, NULL,
                                  error);
    }
    fts_close(tree);
    return good;
}

static bool read_members(collection *files, archive_reader *reader, msx_error *error)
{
    const archive_member *member;
    while (archive_reader_next(reader, &member, error)) {
        if (!member || interrupt_signal)
            return true;
        byte_buffer data = {0};
        msx_error flaw;
        bool whole = archive_reader_unpack(reader, &data, MIB(LIMIT_LOG_MIB), &flaw);
        if (!whole) {
            free(data.bytes);
            data = (byte_buffer){0};
        }
        if (!collection_add(files, member->name, data, whole ? NULL : flaw.text, error))
            return false;
    }
    return false;
}

static bool read_archive(stored_collection *self, msx_error *error)
{
    struct stat info;
    int descriptor = open(self->path, O_RDONLY | O_CLOEXEC);
    archive_reader *reader = NULL;
    if (descriptor < 0 || fstat(descriptor, &info) != 0)
        error_set(error, "cannot read it: %s", strerror(errno));
    else
        reader =
            archive_reader_open(&(archive_source){NULL, descriptor, (uint64_t)info.st_size}, error);
    bool good = reader && read_members(&self->files, reader, error);
    archive_reader_close(reader);
    if (descriptor >= 0)
        close(descriptor);
    return good;
}

static bool read_disk(stored_collection *self, msx_error *error)
{
    byte_buffer image = {0};
    input *source = input_open(self->path, error);
    bool good = source && input_limit(source, LIMIT_DISK_MIB, "a disk image", error) &&
                input_read_rest(source, &image, error) &&
                collection_add_disk(&self->files, image.bytes, image.size, error);
    input_close(source);
    free(image.bytes);
    return good;
}

typedef bool collection_reader(stored_collection *self, msx_error *error);

/* NULL if it is no collection. A pipe is not opened, since that would take its first bytes. */
static collection_reader *reader_for(const char *path)
{
    struct stat info;
    if (strcmp(path, "-") == 0 || stat(path, &info) != 0)
        return NULL;
    if (S_ISDIR(info.st_mode))
        return read_folder;
    if (!S_ISREG(info.st_mode))
        return NULL;
    if (name_has_ending(path, ".dsk"))
        return read_disk;
    input *source = input_open(path, NULL);
    size_t size = 0;
    const uint8_t *head = source ? input_head(source, &size) : NULL;
    bool is_archive = source && archive_recognise(head, size) != NO_ARCHIVE;
    input_close(source);
    return is_archive ? read_archive : NULL;
}

static const stored_collection *load(song_list *list, const char *path, collection_reader *reader,
                                     msx_error *error)
{
    for (const stored_collection *each = list->collections; each; each = each->next)
        if (strcmp(each->path, path) == 0)
            return each;
    stored_collection *self = allocate_zeroed(sizeof *self + strlen(path) + 1, error);
    if (!self)
        return NULL;
    memcpy(self->path, path, strlen(path) + 1);
    if (!reader(self, error) || !collection_list_songs(&self->files, error)) {
        collection_free(&self->files);
        free(self);
        return NULL;
    }
    self->next = list->collections;
    list->collections = self;
    return self;
}

/* --- Paths in another letter case */

static void correct_last_part(char path[PATH_MAX])
{
    char folder[PATH_MAX], *part = path + name_folder_length(path);
    snprintf(folder, sizeof folder, "%.*s.", name_folder_length(path), path);
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = count; i-- > 0; free(entries[i]))
        if (name_compare(entries[i]->d_name, part) == 0)
            memcpy(part, entries[i]->d_name, strlen(part));
    if (count >= 0)
        free((void *)entries);
}

/* Puts `name` in the folder of `file`, and gives each part the letter case that it has there.
 * Returns whether that leads to a file or into one. */
static bool find_beside(const char *file, const char *name, char path[PATH_MAX])
{
    int folder = *name == '/' ? 0 : name_folder_length(file);
    if (snprintf(path, PATH_MAX, "%s%.*s%s",
                 folder || *name == '/' || strcmp(name, "-") != 0 ? "" : "./", folder, file,
                 name) >= PATH_MAX)
        return false;
    for (char *end = path + folder + 1;; end++) {
        end += strcspn(end, "/");
        char after = *end;
        *end = '\0';
        if (access(path, F_OK) != 0)
            correct_last_part(path);
        bool exists = access(path, F_OK) == 0, is_last = !after || is_regular(path);
        *end = after;
        if (!exists || is_last)
            return exists;
    }
}

/* --- The list */

static bool append(song_list *list, song added, const char *flaw, msx_error *error)
{
    added.flaw = flaw ? strdup(flaw) : NULL;
    song *songs = added.name && (!flaw || added.flaw)
                      ? realloc(list->songs, (list->count + 1) * sizeof *songs)
                      : NULL;
    if (!songs) {
        free(added.name);
        free(added.flaw);
        return error_set(error, "out of memory");
    }
    list->songs = songs;
    songs[list->count++] = added;
    return true;
}

static bool add_file(song_list *list, const char *path, const char *flaw, msx_error *error)
{
    return append(list, (song){.name = strdup(path)}, flaw, error);
}

static bool add_member(song_list *list, const stored_collection *from, size_t index,
                       msx_error *error)
{
    return append(list,
                  (song){join(from->path, from->files.files[index].name), from, .index = index},
                  NULL, error);
}

static bool add_collection(song_list *list, const char *path, collection_reader *reader,
                           msx_error *error)
{
    msx_error flaw;
    const stored_collection *from = load(list, path, reader, &flaw);
    list->has_collection = true;
    if (!from)
        return add_file(list, path, flaw.text, error);
    if (!from->files.song_count)
        return add_file(list, path, "it holds no VGM file or MoonBlaster song", error);
    for (size_t i = 0; i < from->files.song_count; i++)
        if (!add_member(list, from, from->files.songs[i], error))
            return false;
    return true;
}

/* A path such as pack.zip/NAME. Any other that leads through a file fails when it is opened. */
static bool add_from_inside(song_list *list, const char *path, msx_error *error)
{
    char outer[PATH_MAX] = "";
    const char *inner = path;
    while (*inner && !is_regular(outer)) {
        inner += 1 + strcspn(inner + 1, "/");
        snprintf(outer, sizeof outer, "%.*s", (int)(inner - path), path);
    }
    collection_reader *reader = *inner ? reader_for(outer) : NULL;
    if (!reader)
        return add_file(list, path, NULL, error);
    msx_error flaw;
    const stored_collection *from = load(list, outer, reader, &flaw);
    if (!from)
        return add_file(list, outer, flaw.text, error);
    size_t index = collection_find(&from->files, inner + 1);
    return index < from->files.count
               ? add_member(list, from, index, error)
               : add_file(list, path, "there is no such file in there", error);
}

static bool add_path(song_list *list, const char *path, msx_error *error)
{
    collection_reader *reader = reader_for(path);
    if (reader)
        return add_collection(list, path, reader, error);
    return access(path, F_OK) != 0 && errno == ENOTDIR ? add_from_inside(list, path, error)
                                                       : add_file(list, path, NULL, error);
}

typedef struct open_playlist {
    song_list *list;
    const char *path;
} open_playlist;

static bool add_entry(void *context, const playlist_entry *entry, msx_error *error)
{
    const open_playlist *self = context;
    char path[PATH_MAX];
    bool found = false;
    for (size_t i = 0; i < PLAYLIST_SPELLINGS && !found; i++)
        found = find_beside(self->path, entry->spellings[i], path);
    if (self->list->count >= LIMIT_ARCHIVE_MEMBERS)
        return error_set(error, "it has more than %d songs, the limit", LIMIT_ARCHIVE_MEMBERS);
    if (!found) {
        msx_error flaw;
        error_set(&flaw, "there is no file '%s'", entry->spellings[0]);
        snprintf(path, sizeof path, "%s:%" PRIu64, self->path, entry->line);
        return add_file(self->list, path, flaw.text, error);
    }
    if (reader_for(path) || access(path, F_OK) != 0)
        return add_path(self->list, path, error);
    input *source = is_regular(path) ? input_open(path, NULL) : NULL;
    bool wanted = is_regular(path) && is_song(path, source);
    input_close(source);
    return !wanted || add_file(self->list, path, NULL, error);
}

bool song_list_add(song_list *list, const char *path, msx_error *error)
{
    if (!playlist_is_named(path) || !is_regular(path))
        return add_path(list, path, error);
    list->has_collection = true;
    size_t before = list->count;
    msx_error flaw = {"it names no VGM file or MoonBlaster song"};
    input *source = input_open(path, &flaw);
    bool good = source && playlist_visit(source, add_entry, &(open_playlist){list, path}, &flaw);
    input_close(source);
    return (good && list->count > before) || add_file(list, path, flaw.text, error);
}

void song_list_free(song_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->songs[i].name);
        free(list->songs[i].flaw);
    }
    free(list->songs);
    for (stored_collection *each = list->collections, *next; each; each = next) {
        next = each->next;
        collection_free(&each->files);
        free(each);
    }
    *list = (song_list){0};
}

/* --- One song */

input *song_open(const song *self, msx_error *error)
{
    if (self->flaw) {
        error_set(error, "%s", self->flaw);
        return NULL;
    }
    return self->from ? collection_open(&self->from->files, self->index, error)
                      : input_open(self->name, error);
}

bool song_can_reopen(const song *self)
{
    return self->from || (strcmp(self->name, "-") != 0 && is_regular(self->name));
}

const char *song_file(const song *self)
{
    return self->from && !self->from->files.open_file ? self->from->path : self->name;
}

bool song_find_companion(const song *self, const char *name, song_list *found)
{
    if (!*name || strchr(name, '/'))
        return false;
    if (self->from) {
        size_t index = collection_find_companion(&self->from->files, self->index, name);
        return index < self->from->files.count && add_member(found, self->from, index, NULL);
    }
    char path[PATH_MAX];
    return find_beside(self->name, name, path) && is_regular(path) &&
           add_file(found, path, NULL, NULL);
}
