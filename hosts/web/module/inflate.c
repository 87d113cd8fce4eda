/* It also has input/gzip.h's gzip_unpack. */
#include "hosts/web/module/inflate.h"

#include "input/gzip.h"
#include "util/crc32.h"
#include "util/error.h"
#include "util/little_endian.h"

enum { LONGEST_STEP = 0x10000 }; /* a stored block */

/* The inflater has no limit of its own, so its buffer stops growing here. */
static size_t enough;

#define STBI_MALLOC malloc
#define STBI_FREE free
#define STBI_REALLOC_SIZED(old, old_size, size)                                                    \
    ((size_t)(old_size) > enough ? NULL : realloc(old, size))
#define STBI_ONLY_ZLIB
#define STBI_SUPPORT_ZLIB
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_NO_THREAD_LOCALS
#define STB_IMAGE_STATIC
#define STB_IMAGE_IMPLEMENTATION
#include <stb_image.h>

/* Its public functions tell neither where the data ends, nor what came before a flaw. */
bool inflate_data(const uint8_t **at, const uint8_t *end, byte_buffer *plain, size_t most,
                  bool *is_whole, msx_error *error)
{
    char *first = allocate_zeroed(LONGEST_STEP, error);
    if (!first)
        return false;
    size_t room = most - plain->size;
    enough = room + LONGEST_STEP;
    stbi__zbuf stream = {.zbuffer = (stbi_uc *)*at, .zbuffer_end = (stbi_uc *)end};
    *is_whole = stbi__do_zlib(&stream, first, LONGEST_STEP, 1, 0);
    *at = stream.zbuffer - (*is_whole ? stream.num_bits / 8 : 0);
    size_t made = (size_t)(stream.zout - stream.zout_start), kept = made < room ? made : room;
    bool good = buffer_reserve(plain, kept + 1, most + 1, error);
    if (good) {
        memcpy(plain->bytes + plain->size, stream.zout_start, kept);
        plain->size += kept;
    }
    free(stream.zout_start);
    return good;
}

enum { HEADER_SIZE = 10, TRAILER_SIZE = 8 };
enum { HAS_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16 };

/* The size of a member's header. It is more than `size` if the header is cut short. */
static size_t header_size(const uint8_t *member, size_t size)
{
    if (size < HEADER_SIZE + 2)
        return size + 1;
    unsigned flags = member[3];
    size_t at = HEADER_SIZE;
    if (flags & HAS_EXTRA)
        at += 2 + (size_t)little_endian_get(member + at, 2);
    for (unsigned text = HAS_NAME; text <= HAS_COMMENT && at <= size; text *= 2)
        if (flags & text)
            at += strnlen((const char *)member + at, size - at) + 1;
    return at + (flags & HAS_CRC ? 2 : 0);
}

bool gzip_unpack(const uint8_t *packed, size_t size, byte_buffer *plain, size_t most,
                 const char **flaw, msx_error *error)
{
    const uint8_t *end = packed + size;
    *flaw = NULL;
    /* Anything else after a member is padding. */
    while (!*flaw && plain->size < most && gzip_recognise(packed, (size_t)(end - packed))) {
        size_t before = plain->size, header = header_size(packed, (size_t)(end - packed));
        packed = header < (size_t)(end - packed) ? packed + header : end;
        bool is_whole;
        if (!inflate_data(&packed, end, plain, most, &is_whole, error))
            return false;
        if (plain->size == most)
            break;
        if (end - packed < TRAILER_SIZE)
            *flaw = "cut short";
        else if (!is_whole || little_endian_32(packed + 4) != plain->size - before ||
                 little_endian_32(packed) != crc32_of(plain->bytes + before, plain->size - before))
            *flaw = "damaged";
        else
            packed += TRAILER_SIZE;
    }
    return true;
}
