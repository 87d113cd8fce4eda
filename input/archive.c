#include "input/archive.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "input/limits.h"
#include "util/error.h"
#include "util/little_endian.h"

archive_kind archive_recognise(const uint8_t *head, size_t size)
{
    if (size < ARCHIVE_HEAD_SIZE)
        return NO_ARCHIVE;
    /* A first member, the end of an empty zip, or the marks of a split one that fitted one disk. */
    if (!memcmp(head, "PK\3\4", 4) || !memcmp(head, "PK\5\6", 4) || !memcmp(head, "PK00PK", 6) ||
        !memcmp(head, "PK\7\10PK", 6))
        return ZIP_ARCHIVE;
    /* The method, such as -lh5-. */
    if (!memcmp(head + 2, "-l", 2) && (head[4] == 'h' || head[4] == 'z') && head[6] == '-')
        return LZH_ARCHIVE;
    return memcmp(head, "7z\xBC\xAF\x27\x1C", 6) == 0 ? SEVEN_ZIP_ARCHIVE : NO_ARCHIVE;
}

static ssize_t read_at(const archive_source *source, uint64_t at, void *to, size_t size)
{
    if (at >= source->size)
        return 0;
    size = source->size - at < size ? (size_t)(source->size - at) : size;
    if (!source->bytes)
        return pread(source->descriptor, to, size, (off_t)at);
    memcpy(to, source->bytes + at, size);
    return (ssize_t)size;
}

/* --- A zip's directory */

enum {
    END_RECORD_SIZE = 22,
    DIRECTORY_SIZE_AT = 12,
    ZIP64_RECORDS_SIZE = 56 + 20, /* these may stand between the directory and the end record */
    USUAL_TAIL = 1024,
    LONGEST_TAIL = END_RECORD_SIZE + 0xFFFF, /* a comment, or padding */
    BLOCK_SIZE = 0x4000,
};

typedef struct zip_end {
    uint64_t at;
    uint32_t directory_size;
} zip_end;

static bool find_end_within(const archive_source *zip, size_t size, zip_end *end)
{
    uint64_t start = zip->size > size ? zip->size - size : 0;
    uint8_t *tail = malloc(size);
    ssize_t at = tail ? read_at(zip, start, tail, size) - END_RECORD_SIZE : -1;
    while (at >= 0 && memcmp(tail + at, "PK\5\6", 4) != 0)
        at--;
    if (at >= 0)
        *end = (zip_end){start + (uint64_t)at, little_endian_32(tail + at + DIRECTORY_SIZE_AT)};
    free(tail);
    return at >= 0;
}

static bool find_end(const archive_source *zip, zip_end *end)
{
    return find_end_within(zip, USUAL_TAIL, end) || find_end_within(zip, LONGEST_TAIL, end);
}

/* A chance match costs only time, so the entries need not be parsed. */
bool zip_may_hold(const archive_source *zip, uint32_t crc32)
{
    const uint8_t wanted[] = {(uint8_t)crc32, (uint8_t)(crc32 >> 8), (uint8_t)(crc32 >> 16),
                              (uint8_t)(crc32 >> 24)};
    zip_end end;
    if (!find_end(zip, &end))
        return false;
    if (end.directory_size == UINT32_MAX) /* only the ZIP64 record has it */
        return true;
    uint64_t span = (uint64_t)end.directory_size + ZIP64_RECORDS_SIZE;
    uint8_t block[BLOCK_SIZE + sizeof wanted];
    for (uint64_t at = end.at > span ? end.at - span : 0; at < end.at; at += BLOCK_SIZE) {
        ssize_t count = read_at(zip, at, block, sizeof block);
        if (count > 0 && memmem(block, (size_t)count, wanted, sizeof wanted))
            return true;
    }
    return false;
}

#ifdef HAVE_LIBARCHIVE

#include <archive.h>
#include <archive_entry.h>
#include <dlfcn.h>
#include <errno.h>
#include <locale.h>

#include "input/dos_name.h"

/* --- Loading libarchive. Linking it would cost every start some milliseconds. */

#if ARCHIVE_VERSION_NUMBER / 1000000 != 3
#error "LIBRARY is the soname of libarchive 3"
#endif
#define LIBRARY "libarchive.so.13"

/* clang-format off */
#define EACH_FUNCTION(DO) \
    DO(entry_filetype) DO(entry_is_encrypted) DO(entry_pathname) DO(entry_size) DO(error_string) \
    DO(read_data) DO(read_free) DO(read_new) DO(read_next_header) DO(read_open) \
    DO(read_set_options) DO(read_set_seek_callback) DO(read_support_format_7zip) \
    DO(read_support_format_lha) DO(read_support_format_zip_seekable)
#define DECLARE(name) __typeof__(archive_##name) *(name);
#define LOOK_UP(name) &&(lib->name = (__typeof__(lib->name))dlsym(handle, "archive_" #name))
/* clang-format on */

typedef struct library {
    EACH_FUNCTION(DECLARE)
} library;

/* It stays loaded, so only the first time is slow. */
static bool load_library(library *lib, msx_error *error)
{
    void *handle = dlopen(LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    if (handle EACH_FUNCTION(LOOK_UP))
        return true;
    error_set(error, "cannot load libarchive (on Debian: libarchive13): %s", dlerror());
    return false;
}

/* --- Reading */

struct archive_reader {
    library lib;
    struct archive *handle;
    archive_kind kind;
    archive_source source;
    uint64_t position;
    int read_failure; /* an errno */
    locale_t utf8;    /* libarchive converts names to the locale's character set */
    struct archive_entry *entry;
    archive_member member;
    char *name;
    unsigned count;
    uint64_t unpacked, passed; /* the second is the size of all members before this one */
    uint8_t block[BLOCK_SIZE];
};

static la_ssize_t read_block(struct archive *handle, void *context, const void **block)
{
    (void)handle;
    archive_reader *reader = context;
    ssize_t count = read_at(&reader->source, reader->position, reader->block, BLOCK_SIZE);
    if (count < 0)
        reader->read_failure = errno;
    else
        reader->position += (uint64_t)count;
    *block = reader->block;
    return count;
}

static la_int64_t seek(struct archive *handle, void *context, la_int64_t offset, int whence)
{
    (void)handle;
    archive_reader *reader = context;
    uint64_t from = whence == SEEK_END ? reader->source.size : reader->position;
    uint64_t to = (whence == SEEK_SET ? 0 : from) + (uint64_t)offset;
    if (to > INT64_MAX)
        return ARCHIVE_FATAL;
    reader->position = to;
    return (la_int64_t)to;
}

static bool fail(const archive_reader *reader, const char *what, msx_error *error)
{
    if (reader->read_failure)
        return error_set(error, "cannot read it: %s", strerror(reader->read_failure));
    const char *cause = reader->lib.error_string(reader->handle);
    if (cause && strcasestr(cause, "encrypted"))
        return error_set(error, "%s needs a password; unpack it yourself", what);
    if (cause && (strcasestr(cause, "unsupported") || strcasestr(cause, "not supported")))
        return error_set(error, "%s is packed in a way that libarchive lacks; unpack it yourself",
                         what);
    if (cause && (strcasestr(cause, "memory") || strcasestr(cause, "allocate")))
        return error_set(error, "out of memory");
    return error_set(error, "%s is damaged or cut short", what);
}

static bool start(archive_reader *reader, msx_error *error)
{
    const library *lib = &reader->lib;
    reader->handle = lib->read_new();
    if (!reader->handle)
        return error_set(error, "out of memory");
    zip_end end;
    if (reader->kind == ZIP_ARCHIVE) {
        lib->read_support_format_zip_seekable(reader->handle);
        /* libarchive gives up after 16 KiB of comment or padding. */
        if (find_end(&reader->source, &end) && reader->source.size - end.at > USUAL_TAIL)
            reader->source.size = end.at + USUAL_TAIL;
    } else if (reader->kind == LZH_ARCHIVE) {
        lib->read_support_format_lha(reader->handle);
        /* It stops at a name that it cannot convert. This set has a character for every byte. */
        lib->read_set_options(reader->handle, "hdrcharset=CP437");
    } else {
        lib->read_support_format_7zip(reader->handle);
    }
    lib->read_set_seek_callback(reader->handle, seek);
    return lib->read_open(reader->handle, reader, NULL, read_block, NULL) == ARCHIVE_OK ||
           fail(reader, "the archive", error);
}

archive_reader *archive_reader_open(const archive_source *source, msx_error *error)
{
    archive_reader *reader = allocate_zeroed(sizeof *reader, error);
    if (!reader)
        return NULL;
    ssize_t count = read_at(source, 0, reader->block, ARCHIVE_HEAD_SIZE);
    reader->kind = archive_recognise(reader->block, count > 0 ? (size_t)count : 0);
    reader->source = *source;
    reader->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(reader->utf8);
    if (reader->kind == NO_ARCHIVE)
        error_set(error, "this is not a zip, LZH or 7z archive");
    bool good =
        reader->kind != NO_ARCHIVE && load_library(&reader->lib, error) && start(reader, error);
    uselocale(before);
    if (good)
        return reader;
    archive_reader_close(reader);
    return NULL;
}

void archive_reader_close(archive_reader *reader)
{
    if (!reader)
        return;
    if (reader->handle)
        reader->lib.read_free(reader->handle);
    if (reader->utf8)
        freelocale(reader->utf8);
    free(reader->name);
    free(reader);
}

static bool take_name(archive_reader *reader, msx_error *error)
{
    const char *name = reader->lib.entry_pathname(reader->entry);
    char *bytes = name && reader->kind == LZH_ARCHIVE ? dos_name_from_cp437(name) : NULL;
    free(reader->name);
    reader->member.name = reader->name = dos_name_decode(bytes ? bytes : name ? name : "");
    free(bytes);
    return reader->name || error_set(error, "out of memory");
}

static uint64_t add_sizes(uint64_t a, uint64_t b)
{
    return a + b < a ? UINT64_MAX : a + b;
}

static bool next_member(archive_reader *reader, const archive_member **member, msx_error *error)
{
    const library *lib = &reader->lib;
    for (;;) {
        int status = lib->read_next_header(reader->handle, &reader->entry);
        if (status == ARCHIVE_EOF)
            return true;
        if (status < ARCHIVE_WARN)
            return fail(reader, "the archive", error);
        if (++reader->count > LIMIT_ARCHIVE_MEMBERS)
            return error_set(error, "the archive has more than %d members, the limit; split it",
                             LIMIT_ARCHIVE_MEMBERS);
        if (!take_name(reader, error))
            return false;
        reader->passed = add_sizes(reader->passed, reader->member.size);
        reader->member.size = (uint64_t)lib->entry_size(reader->entry);
        if (lib->entry_filetype(reader->entry) == AE_IFREG &&
            strncmp(reader->name, "__MACOSX/", strlen("__MACOSX/")) != 0) {
            *member = &reader->member;
            return true;
        }
    }
}

bool archive_reader_next(archive_reader *reader, const archive_member **member, msx_error *error)
{
    *member = NULL;
    locale_t before = uselocale(reader->utf8);
    bool good = next_member(reader, member, error);
    uselocale(before);
    return good;
}

static bool may_unpack(archive_reader *reader, size_t most, msx_error *error)
{
    if (reader->member.size > most)
        return error_set(error, "the file is larger than %zu bytes, the limit", most);
    if (reader->lib.entry_is_encrypted(reader->entry))
        return error_set(error, "the file needs a password; unpack it yourself");
    /* 7z packs its members as one stream, so reaching one unpacks those before it. */
    uint64_t total = add_sizes(
        reader->kind == SEVEN_ZIP_ARCHIVE ? reader->passed : reader->unpacked, reader->member.size);
    if (total > MIB(LIMIT_ARCHIVE_MIB))
        return error_set(error, "the archive unpacks to more than %d MiB, the limit; split it",
                         LIMIT_ARCHIVE_MIB);
    reader->unpacked = total;
    return true;
}

/* The checksum is compared only at the end, so there is room for a byte that must not come. */
static bool unpack(archive_reader *reader, byte_buffer *plain, msx_error *error)
{
    size_t size = (size_t)reader->member.size;
    if (!buffer_reserve(plain, size + 1, size + 1, error))
        return false;
    la_ssize_t count = 1;
    while (count > 0 && plain->size <= size) {
        count = reader->lib.read_data(reader->handle, plain->bytes + plain->size,
                                      size + 1 - plain->size);
        plain->size += count > 0 ? (size_t)count : 0;
    }
    if (count < 0)
        return fail(reader, "the file", error);
    return plain->size == size || error_set(error, "the file is damaged or cut short");
}

bool archive_reader_unpack(archive_reader *reader, byte_buffer *plain, size_t most,
                           msx_error *error)
{
    if (may_unpack(reader, most, error) && unpack(reader, plain, error))
        return true;
    char name[100]; /* so that the cause has room */
    snprintf(name, sizeof name, "%s", reader->name);
    return error_prefix(error, name);
}

#else

archive_reader *archive_reader_open(const archive_source *source, msx_error *error)
{
    (void)source;
    error_set(error, "this build was made without reading archives, which needs libarchive "
                     "(on Debian: libarchive-dev)");
    return NULL;
}

/* There is never a reader for these. */

void archive_reader_close(archive_reader *reader)
{
    (void)reader;
}

bool archive_reader_next(archive_reader *reader, const archive_member **member, msx_error *error)
{
    (void)reader, (void)member, (void)error;
    return false;
}

bool archive_reader_unpack(archive_reader *reader, byte_buffer *plain, size_t most,
                           msx_error *error)
{
    (void)reader, (void)plain, (void)most, (void)error;
    return false;
}

#endif
