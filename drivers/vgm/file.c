#include "drivers/vgm/file.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "msxbus/error.h"

#define MAX_SIZE ((size_t)VGM_MAX_MIB << 20)

enum { CHUNK_SIZE = 1 << 16, SIGNATURE_SIZE = 4, GZIP_FIRST_BYTE = 0x1F, GZIP_ONLY = 16 };

typedef struct reader {
    input *source;
    vgm_file *file;
    size_t capacity;
    msx_error *error;
    uint8_t packed[CHUNK_SIZE];
} reader;

static bool is_log(const uint8_t *bytes, size_t size)
{
    return size >= SIGNATURE_SIZE && memcmp(bytes, "Vgm ", SIGNATURE_SIZE) == 0;
}

static bool is_gzip(const uint8_t *bytes, size_t size)
{
    return size >= 2 && bytes[0] == GZIP_FIRST_BYTE && bytes[1] == 0x8B;
}

bool vgm_file_recognise(const uint8_t *head, size_t size)
{
    return is_log(head, size) || is_gzip(head, size);
}

static bool within_limit(size_t size, msx_error *error)
{
    return size <= MAX_SIZE ||
           msxbus_fail(error, "the log is larger than %d MiB when unpacked; split it", VGM_MAX_MIB);
}

/* Leaves room for a chunk. */
static bool make_room(reader *self)
{
    if (self->capacity - self->file->size >= CHUNK_SIZE)
        return true;
    size_t capacity = 2 * self->capacity + CHUNK_SIZE;
    if (capacity > MAX_SIZE)
        capacity = MAX_SIZE + CHUNK_SIZE;
    uint8_t *bytes = realloc(self->file->bytes, capacity);
    if (!bytes)
        return msxbus_fail(self->error, "out of memory");
    self->file->bytes = bytes;
    self->capacity = capacity;
    return true;
}

static bool read_plain(reader *self)
{
    vgm_file *file = self->file;
    size_t count = 0;
    do {
        if (!make_room(self) ||
            !input_read(self->source, file->bytes + file->size, CHUNK_SIZE, &count, self->error))
            return false;
        file->size += count;
        if (!within_limit(file->size, self->error))
            return false;
    } while (count);
    return true;
}

/* A gzip file may hold several members, and padding after the last. */
static bool unpack(reader *self, z_stream *stream)
{
    vgm_file *file = self->file;
    size_t packed_size = 0;
    int status = Z_OK;
    while (file->size < SIGNATURE_SIZE || is_log(file->bytes, file->size)) {
        if (!stream->avail_in) {
            size_t count;
            if (!input_read(self->source, self->packed, CHUNK_SIZE, &count, self->error))
                return false;
            packed_size += count;
            stream->next_in = self->packed;
            stream->avail_in = (uInt)count;
        }
        if (status == Z_STREAM_END) {
            if (!stream->avail_in || *stream->next_in != GZIP_FIRST_BYTE)
                break;
            inflateReset(stream);
        }
        if (!make_room(self))
            return false;
        stream->next_out = file->bytes + file->size;
        stream->avail_out = CHUNK_SIZE;
        status = inflate(stream, Z_NO_FLUSH);
        file->size += CHUNK_SIZE - stream->avail_out;
        if (!within_limit(file->size, self->error) || !within_limit(packed_size, self->error))
            return false;
        if (status != Z_OK && status != Z_STREAM_END) {
            file->gzip_flaw = status == Z_BUF_ERROR ? "cut short" : "damaged";
            break;
        }
    }
    return true;
}

static bool read_gzip(reader *self)
{
    z_stream stream = {0};
    if (inflateInit2(&stream, MAX_WBITS + GZIP_ONLY) != Z_OK)
        return msxbus_fail(self->error, "out of memory");
    bool fine = unpack(self, &stream);
    inflateEnd(&stream);
    const vgm_file *file = self->file;
    if (!fine || is_log(file->bytes, file->size))
        return fine;
    if (file->gzip_flaw && file->size < SIGNATURE_SIZE)
        return msxbus_fail(self->error, "the gzip data is %s at its start; get a whole copy",
                           file->gzip_flaw);
    return msxbus_fail(self->error, "this is gzip data, but not a VGM log; unpack it first");
}

bool vgm_file_read(vgm_file *file, input *source, msx_error *error)
{
    reader self = {source, file, .error = error};
    size_t size;
    const uint8_t *head = input_head(source, &size);
    *file = (vgm_file){0};
    if (!(is_gzip(head, size) ? read_gzip(&self) : read_plain(&self)))
        return false;
    uint8_t *fitted = realloc(file->bytes, file->size);
    if (fitted)
        file->bytes = fitted;
    return true;
}
