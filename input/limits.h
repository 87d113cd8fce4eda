/* How large and how long an input may be. docs/files.md lists these with the other limits. */
#ifndef INPUT_LIMITS_H
#define INPUT_LIMITS_H

#include <stddef.h>

enum {
    LIMIT_TRACE_MIB = 4096,
    LIMIT_LISTING_MIB = 4,
    LIMIT_LOG_MIB = 128,
    LIMIT_MOONBLASTER_MIB = 8,
    LIMIT_MANIFEST_MIB = 1,
    LIMIT_ARCHIVE_MIB = 1024,
    LIMIT_ARCHIVE_MEMBERS = 50000,
    LIMIT_DISK_MIB = 32,
    LIMIT_PLAYLIST_MIB = 4,
    LIMIT_LINE_MIB = 16,
    LIMIT_HOURS = 24,
    LIMIT_LISTING_HOURS = 1,
    LIMIT_XML_DEPTH = 64,
    LIMIT_XML_TAG_KIB = 16
};

#define MIB(count) ((size_t)(count) << 20)

#endif
