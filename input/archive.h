/* The files in a zip, LZH or 7z archive. libarchive is loaded only when one is opened.
 * Errors give the cause, and leave naming the archive to the caller. */
#ifndef INPUT_ARCHIVE_H
#define INPUT_ARCHIVE_H

#include "input/buffer.h"

typedef enum archive_kind { NO_ARCHIVE, ZIP_ARCHIVE, LZH_ARCHIVE, SEVEN_ZIP_ARCHIVE } archive_kind;

enum { ARCHIVE_HEAD_SIZE = 8 };

/* By the first ARCHIVE_HEAD_SIZE bytes. */
archive_kind archive_recognise(const uint8_t *head, size_t size);

/* Bytes in memory, or else a regular file. Either must outlive its reader. */
typedef struct archive_source {
    const uint8_t *bytes; /* NULL for a file */
    int descriptor;
    uint64_t size;
} archive_source;

typedef struct archive_member {
    /* UTF-8, with '/' after each folder. It is a stranger's text: it may be empty, start with '/',
     * or hold ".." and control characters. */
    const char *name;
    uint64_t size; /* unpacked */
} archive_member;

typedef struct archive_reader archive_reader;

archive_reader *archive_reader_open(const archive_source *source, msx_error *error);
void archive_reader_close(archive_reader *reader);

/* Goes to the next member, which lasts until the next call; NULL is the end. It unpacks nothing,
 * and passes over folders, links and macOS's __MACOSX. It fails past LIMIT_ARCHIVE_MEMBERS. */
bool archive_reader_next(archive_reader *reader, const archive_member **member, msx_error *error);

/* Unpacks that member into the empty `plain`, and checks its size and checksum. It refuses a member
 * of more than `most` bytes, and more than LIMIT_ARCHIVE_MIB in all. The error names the member.
 * After a failure, later members may still be good. */
bool archive_reader_unpack(archive_reader *reader, byte_buffer *plain, size_t most,
                           msx_error *error);

/* False if the zip's directory has no member with this CRC-32. It does not load libarchive. */
bool zip_may_hold(const archive_source *zip, uint32_t crc32);

#endif
