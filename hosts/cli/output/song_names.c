#include "hosts/cli/output/song_names.h"

#include <search.h>
#include <stdio.h>
#include <stdlib.h>

#include "input/file_name.h"
#include "input/unicode.h"

enum { LONGEST = 200 }; /* bytes, which leaves room for a number and an ending */

typedef struct taken_name {
    char text[LONGEST + sizeof " (4294967295)"];
    unsigned uses;
} taken_name;

static int compare(const void *one, const void *other)
{
    return name_compare(((const taken_name *)one)->text, ((const taken_name *)other)->text);
}

/* The song's own name, with '_' for what is not text, what FAT refuses, and a dot at the start. */
static size_t make_plain(const char *song, char *text)
{
    const char *from = strcmp(song, "-") == 0 ? "" : name_without_folder(song),
               *end = strrchr(from, '.');
    end = end && end > from ? end : from + strlen(from);
    size_t size = 0;
    while (from < end && size + UTF8_LONGEST <= LONGEST) {
        unicode_character next = utf8_decode(from, (size_t)(end - from));
        if (!unicode_is_printable(next) || strchr(size ? "\\:*?\"<>|" : "\\:*?\"<>|.", *from)) {
            text[size++] = '_';
        } else {
            memcpy(text + size, from, next.size);
            size += next.size;
        }
        from += next.size;
    }
    return size ? size : (size_t)snprintf(text, LONGEST, "song");
}

const char *song_names_add(song_names *names, const char *song)
{
    taken_name *name = calloc(1, sizeof *name);
    if (!name)
        return NULL;
    size_t size = make_plain(song, name->text);
    taken_name **found = tfind(name, &names->taken, compare);
    for (taken_name *first = found ? *found : NULL; found;
         found = tfind(name, &names->taken, compare))
        snprintf(name->text + size, sizeof name->text - size, " (%u)", ++first->uses + 1);
    if (tsearch(name, &names->taken, compare))
        return name->text;
    free(name);
    return NULL;
}

void song_names_free(song_names *names)
{
    tdestroy(names->taken, free);
    names->taken = NULL;
}
