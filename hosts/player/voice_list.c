#include "hosts/player/voice_list.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/error.h"

#define DIGITS "0123456789"

uint64_t voice_list_all(const msx_voices_extension *voices)
{
    return voices->count < MSX_MAX_VOICES ? (UINT64_C(1) << voices->count) - 1 : UINT64_MAX;
}

static const char *take_number(const char *at, unsigned long *number)
{
    size_t digits = strspn(at, DIGITS);
    if (digits)
        *number = strtoul(at, NULL, 10);
    return at + digits;
}

/* Empty if the item is malformed, or names a voice that there is not. */
static uint64_t parse_item(const msx_voices_extension *voices, const char *item, size_t size)
{
    if (size == 3 && !strncasecmp(item, "all", size))
        return voice_list_all(voices);
    size_t letters = strcspn(item, DIGITS ",");
    unsigned long first = 1, last = ULONG_MAX;
    const char *at = take_number(item + letters, &first);
    bool numbered = at != item + letters;
    if (numbered)
        last = first;
    if (at[0] == '-' && strspn(at + 1, DIGITS))
        at = take_number(at + 1, &last);

    uint64_t set = 0;
    unsigned long found = 0;
    for (size_t i = 0; i < voices->count; i++) {
        const char *name = voices->names[i];
        unsigned long number = 0;
        take_number(name + strcspn(name, DIGITS), &number);
        if (strcspn(name, DIGITS) == letters && !strncasecmp(name, item, letters) &&
            number >= first && number <= last) {
            set |= UINT64_C(1) << i;
            found++;
        }
    }
    return at == item + size && (!numbered || found == last - first + 1) ? set : 0;
}

void voice_list_describe(const msx_voices_extension *voices, msx_error *text)
{
    const char *separator = "";
    for (size_t i = 0; i < voices->count; i++) {
        const char *name = voices->names[i],
                   *next = i + 1 < voices->count ? voices->names[i + 1] : "1";
        int letters = (int)strcspn(name, DIGITS);
        if (strcmp(next + strcspn(next, DIGITS), "1") != 0)
            continue;
        error_append(text, "%s%.*s%s%s", separator, letters, name,
                     strcmp(name + letters, "1") ? "1-" : "", name + letters);
        separator = ", ";
    }
}

static bool refuse(const msx_voices_extension *voices, const char *item, size_t size,
                   msx_error *error)
{
    error_set(error, "there is no voice '%.*s'; choose from ", size < 100 ? (int)size : 100, item);
    voice_list_describe(voices, error);
    return false;
}

bool voice_list_parse(const msx_voices_extension *voices, const char *text, uint64_t *set,
                      msx_error *error)
{
    uint64_t named = 0;
    for (const char *item = text;; item++) {
        size_t size = strcspn(item, ",");
        uint64_t more = parse_item(voices, item, size);
        if (!more)
            return refuse(voices, item, size, error);
        named |= more;
        item += size;
        if (!*item)
            break;
    }
    *set |= named;
    return true;
}
