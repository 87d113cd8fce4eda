/* The names of files, in a folder or an archive. */
#ifndef INPUT_FILE_NAME_H
#define INPUT_FILE_NAME_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

/* Such as ".wav", in either letter case. */
static inline bool name_has_ending(const char *name, const char *ending)
{
    const char *dot = strrchr(name, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

static inline const char *name_without_folder(const char *name)
{
    const char *slash = strrchr(name, '/');
    return slash ? slash + 1 : name;
}

/* The length of its folder, with the last '/'. */
static inline int name_folder_length(const char *name)
{
    return (int)(name_without_folder(name) - name);
}

static inline int name_fold(uint8_t before, uint8_t byte)
{
    bool is_capital = before == 0xC3 ? byte >= 0x80 && byte <= 0x9E : byte >= 'A' && byte <= 'Z';
    return is_capital ? byte + ('a' - 'A') : byte;
}

/* As strcmp, but the case of ASCII's letters, and of Latin-1's in UTF-8, makes no difference. */
static inline int name_compare(const char *one, const char *other)
{
    for (uint8_t before = 0;; before = (uint8_t)*one++, other++) {
        int difference = name_fold(before, (uint8_t)*one) - name_fold(before, (uint8_t)*other);
        if (difference || !*one)
            return difference;
    }
}

#endif
