/* How the free stand-in for the YRW801 is recognised. Its bytes depend on the SoundFont and on the
 * release, so it has no hash. Saved states and traces rely on this mark: it must never change. */
#ifndef UTIL_FREE_ROM_H
#define UTIL_FREE_ROM_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { FREE_ROM_SIZE = 0x200000, FREE_ROM_NOTICE_AT = 0x1200, FREE_ROM_NOTICE_SIZE = 0x600 };

/* The notice starts with "Copyright", and has this in it. */
#define FREE_ROM_MARK "A free stand-in for the MoonSound's sample ROM"

static inline bool notice_has_free_rom_mark(const uint8_t notice[FREE_ROM_NOTICE_SIZE])
{
    for (size_t at = 0; at + sizeof FREE_ROM_MARK <= FREE_ROM_NOTICE_SIZE; at++)
        if (!memcmp(notice + at, FREE_ROM_MARK, sizeof FREE_ROM_MARK - 1))
            return true;
    return false;
}

static inline bool is_free_rom(const uint8_t *image, size_t size)
{
    return image && size == FREE_ROM_SIZE && notice_has_free_rom_mark(image + FREE_ROM_NOTICE_AT);
}

#endif
