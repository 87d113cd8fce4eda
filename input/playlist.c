#include "input/playlist.h"

#include <ctype.h>
#include <inttypes.h>

#include "input/dos_name.h"
#include "input/file_name.h"
#include "input/limits.h"
#include "input/text.h"
#include "input/unicode.h"
#include "util/error.h"

enum { LONGEST_NAME = 4095 };

bool playlist_is_named(const char *name)
{
    return name_has_ending(name, ".m3u") || name_has_ending(name, ".m3u8");
}

/* Some players write a file as file:///music/01%20Title.vgz. */
static void undo_url(char *name)
{
    static const char scheme[] = "file://";
    if (strncasecmp(name, scheme, strlen(scheme)) != 0)
        return;
    char *to = name;
    for (const char *from = name + strlen(scheme); *from; from++) {
        bool is_escape = *from == '%' && isxdigit((uint8_t)from[1]) && isxdigit((uint8_t)from[2]);
        *to++ = (char)(is_escape ? strtol((char[]){from[1], from[2], 0}, NULL, 16) : *from);
        from += is_escape ? 2 : 0;
    }
    *to = '\0';
}

static bool visit_line(const char *text, size_t size, uint64_t line, playlist_visitor *visit,
                       void *context, msx_error *error)
{
    for (; size > 0 && isblank((uint8_t)*text); size--)
        text++;
    while (size > 0 && isblank((uint8_t)text[size - 1]))
        size--;
    if (size == 0 || *text == '#')
        return true;
    if (size > LONGEST_NAME)
        return error_set(error, "line %" PRIu64 " is too long for a file's name", line);
    char name[LONGEST_NAME + 1], from_windows[2 * LONGEST_NAME + UTF8_LONGEST];
    snprintf(name, sizeof name, "%.*s", (int)size, text);
    undo_url(name);
    char *from_dos = dos_name_decode(name), *end = from_windows;
    if (!from_dos)
        return error_set(error, "out of memory");
    for (char *at = name; *at; at++) {
        *at = (char)(*at == '\\' ? '/' : *at);
        end += utf8_encode((uint8_t)*at, end);
    }
    *end = '\0';
    bool has_drive = isalpha((uint8_t)*name) && name[1] == ':';
    const playlist_entry entry = {
        line,
        {name, from_windows, from_dos,
         has_drive || *name == '/' ? name_without_folder(from_dos) : name}};
    bool good = visit(context, &entry, error);
    free(from_dos);
    return good;
}

bool playlist_visit(input *source, playlist_visitor *visit, void *context, msx_error *error)
{
    if (!input_limit(source, LIMIT_PLAYLIST_MIB, "a playlist", error))
        return false;
    text_reader *reader = text_open(source);
    bool good = reader || error_set(error, "out of memory");
    uint64_t line = 1;
    for (size_t size = 1; good && size > 0;) {
        const char *lines = "";
        good = text_next_lines(reader, &lines, &size, error);
        if (!good)
            error_append(error, " (line %" PRIu64 ")", line);
        for (size_t at = 0, length; good && at < size; at += length + 1) {
            length = strcspn(lines + at, "\n");
            good = visit_line(lines + at, length, line++, visit, context, error);
        }
    }
    text_close(reader);
    return good;
}
