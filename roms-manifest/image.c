#include "roms-manifest/image.h"

#include <errno.h>
#include <fcntl.h>
#include <sha1.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "input/gzip.h"
#include "roms-manifest/archived.h"
#include "roms-manifest/stand_in.h"
#include "util/error.h"

enum { DEFLATE_BEST_RATIO = 1032 };

/* Gzip makes noise a little longer, and adds a header. */
static size_t longest_file(size_t image_size)
{
    return image_size + image_size / 8 + 0x20000;
}

/* Faulting in small pages would take most of the time that reading a ROM does. */
static uint8_t *allocate(size_t size)
{
    const size_t huge_page = 2 << 20;
    void *block = NULL;
    errno = posix_memalign(&block, huge_page, size);
#ifdef MADV_HUGEPAGE
    if (block)
        madvise(block, size - size % huge_page, MADV_HUGEPAGE);
#endif
    return block;
}

static bool read_up_to(rom_image *image, int file, size_t limit)
{
    image->data = allocate(limit);
    if (!image->data)
        return false;
    while (image->size < limit) {
        ssize_t count = read(file, image->data + image->size, limit - image->size);
        if (count == 0)
            break;
        if (count > 0)
            image->size += (size_t)count;
        else if (errno != EINTR)
            return false;
    }
    return true;
}

/* Stops at `limit` bytes, whatever the file holds. A damaged file leaves the image as it was. */
static bool gunzip(rom_image *image, size_t limit)
{
    byte_buffer plain = {allocate(limit), .capacity = limit};
    const char *flaw;
    if (!plain.bytes || !gzip_unpack(image->data, image->size, &plain, limit, &flaw, NULL) ||
        flaw) {
        free(plain.bytes);
        return false;
    }
    free(image->data);
    image->data = plain.bytes;
    image->size = plain.size;
    return true;
}

static bool check_size(size_t size, const char *path, size_t min_size, size_t max_size,
                       msx_error *error)
{
    if (size > max_size)
        return error_set(error, "%s: too large for this ROM, which has %s%zu bytes", path,
                         min_size == max_size ? "" : "at most ", max_size);
    if (size < min_size)
        return error_set(error, "%s: the image has %zu bytes, but this ROM has %s%zu", path, size,
                         min_size == max_size ? "" : "at least ", min_size);
    return true;
}

/* `image` has the start of the file, which is all that there is of a pipe. */
static bool take_member(rom_image *image, int file, const rom_wish *wish, msx_error *error)
{
    struct stat status;
    archive_source source = {image->data, .size = image->size};
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode))
        source = (archive_source){NULL, file, (uint64_t)status.st_size};
    else if (image->size == longest_file(wish->max_size))
        return error_set(error, "the archive is too large for a pipe; name its file");
    rom_image member;
    if (!rom_image_from_archive(&member, &source, wish, error))
        return false;
    free(image->data);
    image->data = member.data;
    image->size = member.size;
    image->member = member.member;
    return true;
}

static bool unpack(rom_image *image, int file, const rom_wish *wish, msx_error *error)
{
    if (gzip_recognise(image->data, image->size))
        return gunzip(image, wish->max_size + 1) ||
               error_set(error, "the gzip file is damaged or cut short");
    return archive_recognise(image->data, image->size) == NO_ARCHIVE ||
           take_member(image, file, wish, error);
}

static bool load(rom_image *image, int file, const char *path, const rom_wish *wish,
                 msx_error *error)
{
    if (file < 0 || !read_up_to(image, file, longest_file(wish->max_size)))
        return error_set(error, "%s: cannot read the ROM: %s", path, strerror(errno));
    /* A plain image may begin like a packed one by chance. */
    if (!unpack(image, file, wish, error) && image->size != wish->max_size)
        return error_prefix(error, path);
    if (!check_size(image->size, path, wish->min_size, wish->max_size, error))
        return false;
    image->path = realpath(path, NULL);
    if (!image->path)
        image->path = strdup(path); /* a pipe has no real path */
    return image->path || error_set(error, "out of memory");
}

/* Closes the file, and leaves no image unless it is wanted. */
static bool finish(rom_image *image, int file, bool wanted)
{
    if (file >= 0)
        close(file);
    if (!wanted)
        rom_image_free(image);
    return wanted;
}

static bool is_this_rom(const rom_image *image, const void *rom)
{
    return rom_image_is(image, rom);
}

rom_wish rom_wish_for(const manifest_rom *known, size_t min_size, size_t max_size)
{
    return (rom_wish){min_size, max_size, known ? is_this_rom : NULL, known};
}

bool rom_image_read(rom_image *image, const char *path, const rom_wish *wish, msx_error *error)
{
    *image = (rom_image){0};
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    return finish(image, file, load(image, file, path, wish, error));
}

static bool gzip_file_may_hold(int file, uint64_t file_size, const manifest_rom *rom)
{
    if (file_size <= rom->size / DEFLATE_BEST_RATIO || file_size > longest_file(rom->size))
        return false;
    uint8_t *packed = malloc((size_t)file_size);
    ssize_t count = packed ? pread(file, packed, (size_t)file_size, 0) : -1;
    bool may = count > 0 && gzip_may_hold(packed, (size_t)count, rom->crc32, rom->size);
    free(packed);
    return may;
}

static bool may_hold(int file, uint64_t file_size, const manifest_rom *rom)
{
    if (file_size == rom->size)
        return !rom_file_is_stand_in(file);
    uint8_t head[ARCHIVE_HEAD_SIZE];
    if (pread(file, head, sizeof head, 0) != sizeof head)
        return false;
    if (archive_recognise(head, sizeof head) == ZIP_ARCHIVE)
        return zip_may_hold(&(archive_source){NULL, file, file_size}, rom->crc32);
    return gzip_recognise(head, sizeof head) && gzip_file_may_hold(file, file_size, rom);
}

bool rom_image_read_known(rom_image *image, const char *path, uint64_t file_size,
                          const manifest_rom *rom)
{
    *image = (rom_image){0};
    if (file_size == 0) /* as in /proc, where reading may have effects */
        return false;
    /* Never waits, even if the file has become a FIFO since it was listed. */
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    const rom_wish wish = rom_wish_for(rom, rom->size, rom->size);
    return finish(image, file,
                  file >= 0 && may_hold(file, file_size, rom) &&
                      load(image, file, path, &wish, NULL) && rom_image_is(image, rom));
}

bool rom_image_is(const rom_image *image, const manifest_rom *rom)
{
    char sha1[SHA1_DIGEST_STRING_LENGTH];
    return image->size == rom->size && crc32_z(0, image->data, image->size) == rom->crc32 &&
           strcasecmp(SHA1Data(image->data, image->size, sha1), rom->sha1) == 0;
}

void rom_image_free(rom_image *image)
{
    if (image->mapped)
        munmap(image->data, image->size);
    else
        free(image->data);
    free(image->path);
    free(image->member);
    *image = (rom_image){0};
}
