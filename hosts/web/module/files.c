#include "hosts/web/module/files.h"

#include <errno.h>
#include <iconv.h>

#include "hosts/web/module/host.h"
#include "hosts/web/module/zip.h"
#include "input/archive.h"
#include "input/file_name.h"
#include "input/limits.h"
#include "util/error.h"

msx_error module_error;

EXPORTED const char *last_error(void)
{
    return module_error.text;
}

EXPORTED void *allocate(size_t size)
{
    return allocate_zeroed(size, &module_error);
}

EXPORTED void release(void *memory)
{
    free(memory);
}

/* --- The job's files */

static input *fetch_file(const collection *files, const char *name, msx_error *error)
{
    (void)files;
    size_t size = host_file_size(name);
    uint8_t *bytes = allocate_zeroed(size, error);
    if (!bytes)
        return NULL;
    host_file_copy(name, bytes);
    input *source = input_from_memory(bytes, size, error);
    free(bytes);
    return source;
}

collection job_files = {.open_file = fetch_file};

/* `flaw` is NULL, or why the file cannot be read. */
EXPORTED bool add_file(const char *name, const char *flaw)
{
    return collection_add(&job_files, name, (byte_buffer){0}, flaw, &module_error);
}

/* Call it after the last add_file. */
EXPORTED bool list_songs(void)
{
    return collection_list_songs(&job_files, &module_error);
}

/* NULL after the last. */
EXPORTED const char *song_name(size_t number)
{
    return number < job_files.song_count ? job_files.files[job_files.songs[number]].name : NULL;
}

input *open_companion(const char *program, const char *name, msx_error *error)
{
    size_t own = collection_find(&job_files, program);
    size_t index = own < job_files.count ? collection_find_companion(&job_files, own, name)
                                         : collection_find(&job_files, name);
    return index < job_files.count ? collection_open(&job_files, index, error) : NULL;
}

/* --- Zips and disks */

/* The C library's tables for Shift-JIS would add a quarter to the download. Without them, a name
 * that is not UTF-8 gets a '_' for each odd byte. */
iconv_t iconv_open(const char *to, const char *from)
{
    (void)to, (void)from;
    errno = EINVAL;
    return (iconv_t)-1; /* NOLINT(performance-no-int-to-ptr): POSIX's value for a failure */
}

size_t iconv(iconv_t converter, char **from, size_t *left, char **to, size_t *room)
{
    (void)converter, (void)from, (void)left, (void)to, (void)room;
    errno = EBADF;
    return (size_t)-1;
}

int iconv_close(iconv_t converter)
{
    (void)converter;
    errno = EBADF;
    return -1;
}

static bool hand_over(void *context, const char *name, byte_buffer data, const char *flaw,
                      msx_error *error)
{
    (void)context, (void)error;
    host_unpacked(name, data.bytes, data.size, flaw);
    free(data.bytes);
    return true;
}

/* `head` is the file's first bytes. */
EXPORTED bool is_container(const char *name, const uint8_t *head, size_t size)
{
    return name_has_ending(name, ".dsk") || archive_recognise(head, size) != NO_ARCHIVE;
}

EXPORTED bool unpack_container(const char *name, const uint8_t *bytes, size_t size)
{
    if (name_has_ending(name, ".dsk"))
        return size <= MIB(LIMIT_DISK_MIB)
                   ? disk_image_visit(bytes, size, hand_over, NULL, &module_error)
                   : error_set(&module_error,
                               "the file is larger than %d MiB, the limit for a disk image",
                               LIMIT_DISK_MIB);
    if (archive_recognise(bytes, size) == ZIP_ARCHIVE)
        return zip_visit(bytes, size, hand_over, NULL, &module_error);
    return error_set(&module_error,
                     "only the command opens LZH and 7z archives; unpack it yourself");
}
