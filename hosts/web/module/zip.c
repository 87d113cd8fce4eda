#include "hosts/web/module/zip.h"

#include "hosts/web/module/inflate.h"
#include "input/dos_name.h"
#include "input/limits.h"
#include "util/crc32.h"
#include "util/error.h"
#include "util/little_endian.h"

/* The record at the end, an entry of the directory, and the header before a member's data. */
enum { END_SIZE = 22, END_COUNT_AT = 10, END_DIRECTORY_AT = 16 };
enum { ENTRY_SIZE = 46, FLAGS_AT = 8, METHOD_AT = 10, CRC_AT = 16, PACKED_AT = 20, PLAIN_AT = 24 };
enum { NAME_SIZE_AT = 28, EXTRA_SIZE_AT = 30, COMMENT_SIZE_AT = 32, LOCAL_AT = 42 };
enum { LOCAL_SIZE = 30, LOCAL_NAME_SIZE_AT = 26, LOCAL_EXTRA_SIZE_AT = 28 };
enum { ENCRYPTED = 1, STORED = 0, DEFLATED = 8 };

typedef struct zip_file {
    const uint8_t *bytes;
    size_t size;
    size_t unpacked;
} zip_file;

static size_t word_at(const uint8_t *bytes)
{
    return (size_t)little_endian_get(bytes, 2);
}

static bool holds(const zip_file *zip, uint64_t at, uint64_t size)
{
    return at + size <= zip->size;
}

static bool unpack(zip_file *zip, const uint8_t *entry, byte_buffer *plain, msx_error *error)
{
    size_t size = little_endian_32(entry + PLAIN_AT), method = word_at(entry + METHOD_AT);
    if (entry[FLAGS_AT] & ENCRYPTED)
        return error_set(error, "the file needs a password; unpack it yourself");
    if ((method != STORED && method != DEFLATED) || size == UINT32_MAX)
        return error_set(error, "the file is packed in a way that only the command reads; unpack "
                                "it yourself");
    if (size > MIB(LIMIT_LOG_MIB))
        return error_set(error, "the file is larger than %zu bytes, the limit", MIB(LIMIT_LOG_MIB));
    if (zip->unpacked + size > MIB(LIMIT_ARCHIVE_MIB))
        return error_set(error, "the archive unpacks to more than %d MiB, the limit; split it",
                         LIMIT_ARCHIVE_MIB);
    zip->unpacked += size;

    uint64_t at = little_endian_32(entry + LOCAL_AT);
    if (holds(zip, at, LOCAL_SIZE))
        at += word_at(zip->bytes + at + LOCAL_NAME_SIZE_AT) +
              word_at(zip->bytes + at + LOCAL_EXTRA_SIZE_AT);
    at += LOCAL_SIZE;
    bool is_whole = holds(zip, at, method == STORED ? size : little_endian_32(entry + PACKED_AT));
    const uint8_t *data = is_whole ? zip->bytes + at : NULL;
    if (is_whole && method == DEFLATED) {
        if (!inflate_data(&data, zip->bytes + zip->size, plain, size + 1, &is_whole, error))
            return false;
    } else if (is_whole) {
        if (!buffer_reserve(plain, size + 1, size + 1, error))
            return false;
        memcpy(plain->bytes, data, plain->size = size);
    }
    return (is_whole && plain->size == size &&
            crc32_of(plain->bytes, size) == little_endian_32(entry + CRC_AT)) ||
           error_set(error, "the file is damaged or cut short");
}

static bool is_passed_over(const char *name)
{
    return !*name || name[strlen(name) - 1] == '/' ||
           strncmp(name, "__MACOSX/", strlen("__MACOSX/")) == 0;
}

static bool visit_entry(zip_file *zip, const uint8_t *entry, disk_file_visitor *visit,
                        void *context, msx_error *error)
{
    char *stored = strndup((const char *)entry + ENTRY_SIZE, word_at(entry + NAME_SIZE_AT));
    char *name = stored ? dos_name_decode(stored) : NULL;
    free(stored);
    if (!name)
        return error_set(error, "out of memory");
    bool good = true;
    if (!is_passed_over(name)) {
        byte_buffer plain = {0};
        msx_error flaw;
        bool is_whole = unpack(zip, entry, &plain, &flaw);
        plain.size = is_whole ? plain.size : 0;
        good = visit(context, name, plain, is_whole ? NULL : flaw.text, error);
    }
    free(name);
    return good;
}

static const uint8_t *find_end(const zip_file *zip)
{
    for (size_t after = zip->size; after >= END_SIZE; after--)
        if (memcmp(zip->bytes + after - END_SIZE, "PK\5\6", 4) == 0)
            return zip->bytes + after - END_SIZE;
    return NULL;
}

bool zip_visit(const uint8_t *bytes, size_t size, disk_file_visitor *visit, void *context,
               msx_error *error)
{
    zip_file zip = {bytes, size, 0};
    const uint8_t *end = find_end(&zip);
    size_t left = end ? word_at(end + END_COUNT_AT) : 1;
    uint64_t at = end ? little_endian_32(end + END_DIRECTORY_AT) : size;
    if (end && at == UINT32_MAX)
        return error_set(error, "only the command opens ZIP64 archives; unpack it yourself");
    if (left > LIMIT_ARCHIVE_MEMBERS)
        return error_set(error, "the archive has more than %d members, the limit; split it",
                         LIMIT_ARCHIVE_MEMBERS);
    for (; left > 0 && holds(&zip, at, ENTRY_SIZE); left--) {
        const uint8_t *entry = bytes + at;
        at += ENTRY_SIZE + word_at(entry + NAME_SIZE_AT) + word_at(entry + EXTRA_SIZE_AT) +
              word_at(entry + COMMENT_SIZE_AT);
        if (memcmp(entry, "PK\1\2", 4) != 0 || !holds(&zip, at, 0))
            break;
        if (!visit_entry(&zip, entry, visit, context, error))
            return false;
    }
    return left == 0 || error_set(error, "the archive is damaged or cut short");
}
