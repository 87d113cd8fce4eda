#include "input/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "input/limits.h"
#include "util/error.h"

#define FILE_LOOK_AHEAD ((size_t)4096)
#define LEAST_READ ((size_t)64 << 10)

struct input {
    int descriptor;
    off_t origin; /* where the data starts in a regular file; negative for a pipe or a device */
    uint64_t position;
    uint64_t file_size; /* 0 for a pipe or a device */
    uint64_t limit;
    const char *kind;
    bool head_is_all;
    size_t head_size;
    uint8_t head[];
};

static bool fail_to_read(msx_error *error)
{
    return error_set(error, "cannot read it: %s", strerror(errno));
}

static bool read_past_head(input *source, uint64_t position, void *bytes, size_t capacity,
                           size_t *count, msx_error *error)
{
    ssize_t got = source->origin < 0 ? read(source->descriptor, bytes, capacity)
                                     : pread(source->descriptor, bytes, capacity,
                                             source->origin + (off_t)position);
    *count = got < 0 ? 0 : (size_t)got;
    return got >= 0 || fail_to_read(error);
}

#ifndef __wasi__ /* a web page has no files */
static bool read_head(input *source, size_t capacity, msx_error *error)
{
    while (!source->head_is_all && source->head_size < capacity) {
        size_t size = source->head_size, count;
        if (!read_past_head(source, size, source->head + size, capacity - size, &count, error))
            return false;
        source->head_size += count;
        source->head_is_all = count == 0;
    }
    return true;
}

input *input_open(const char *path, msx_error *error)
{
    int descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        fail_to_read(error);
        return NULL;
    }
    struct stat info;
    bool regular = fstat(descriptor, &info) == 0 && S_ISREG(info.st_mode);
    size_t capacity = regular ? FILE_LOOK_AHEAD : INPUT_PIPE_LOOK_AHEAD;
    input *source = malloc(sizeof *source + capacity);
    if (!source) {
        fail_to_read(error);
        close(descriptor);
        return NULL;
    }
    *source = (input){descriptor, .origin = regular ? lseek(descriptor, 0, SEEK_CUR) : -1,
                      .file_size = regular ? (uint64_t)info.st_size : 0, .limit = UINT64_MAX};
    if (read_head(source, capacity, error))
        return source;
    input_close(source);
    return NULL;
}
#endif

input *input_from_memory(const void *bytes, size_t size, msx_error *error)
{
    input *source = allocate_zeroed(sizeof *source + size, error);
    if (!source)
        return NULL;
    *source =
        (input){-1, .file_size = size, .limit = UINT64_MAX, .head_is_all = true, .head_size = size};
    if (size)
        memcpy(source->head, bytes, size);
    return source;
}

void input_close(input *source)
{
    if (source && source->descriptor >= 0)
        close(source->descriptor);
    free(source);
}

const uint8_t *input_head(const input *source, size_t *size)
{
    *size = source->head_size;
    return source->head;
}

static bool is_within_limit(const input *source, uint64_t size, msx_error *error)
{
    return size <= source->limit ||
           error_set(error, "the file is larger than %u MiB, the limit for %s; shorten it",
                     (unsigned)(source->limit / MIB(1)), source->kind);
}

bool input_limit(input *source, unsigned mib, const char *kind, msx_error *error)
{
    source->limit = (uint64_t)mib * MIB(1);
    source->kind = kind;
    return is_within_limit(source, source->file_size, error);
}

bool input_read(input *source, void *bytes, size_t capacity, size_t *count, msx_error *error)
{
    if (source->position < source->head_size || source->head_is_all) {
        size_t left = source->head_size - (size_t)source->position;
        *count = left < capacity ? left : capacity;
        memcpy(bytes, source->head + source->position, *count);
    } else if (!read_past_head(source, source->position, bytes, capacity, count, error)) {
        return false;
    }
    source->position += *count;
    return is_within_limit(source, source->position, error);
}

bool input_read_rest(input *source, byte_buffer *rest, msx_error *error)
{
    size_t most = source->limit < SIZE_MAX ? (size_t)source->limit + 1 : SIZE_MAX;
    for (size_t count = 1; count > 0; rest->size += count)
        if (!buffer_reserve(rest, LEAST_READ, most, error) ||
            !input_read(source, rest->bytes + rest->size, rest->capacity - rest->size, &count,
                        error))
            return false;
    return true;
}

bool input_can_rewind(const input *source)
{
    return source->origin >= 0 || source->head_is_all;
}

void input_rewind(input *source)
{
    source->position = 0;
}
