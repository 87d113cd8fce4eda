#include "input/dos_name.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "input/unicode.h"

/* NULL unless all of it can be converted. */
static char *convert(const char *text, const char *from_set, const char *to_set)
{
    iconv_t converter = iconv_open(to_set, from_set);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t left = strlen(text), room = UTF8_LONGEST * left;
    char *converted = calloc(room + 1, 1), *from = (char *)text, *to = converted;
    if (converted && iconv(converter, &from, &left, &to, &room) != 0) {
        free(converted);
        converted = NULL;
    }
    iconv_close(converter);
    return converted;
}

/* With `mend`, each byte that is not UTF-8 becomes '_'. */
static bool is_utf8(char *text, bool mend)
{
    for (size_t left = strlen(text), size; left > 0; text += size, left -= size) {
        unicode_character next = utf8_decode(text, left);
        size = next.state == UNICODE_WHOLE ? next.size : 1;
        if (next.state != UNICODE_WHOLE && !mend)
            return false;
        if (next.state != UNICODE_WHOLE)
            *text = '_';
    }
    return true;
}

static bool is_letter(char byte)
{
    return (byte >= 'A' && byte <= 'Z') || (byte >= 'a' && byte <= 'z');
}

/* An accented letter and the next one are often valid Shift-JIS too, but then that character stands
 * alone in a Latin word. */
static bool looks_japanese(const char *utf8)
{
    for (const char *at = utf8; *at;) {
        const char *start = at;
        size_t characters = 0;
        for (; *at & 0x80; at++)
            characters += !utf8_continues((uint8_t)*at);
        bool in_word = is_letter(*at) || (start > utf8 && is_letter(start[-1]));
        if (characters > (in_word ? 1 : 0))
            return true;
        at += characters == 0;
    }
    return false;
}

/* A second byte may be 5Ch, which some programs take for a backslash and turn into a slash. */
static char *from_shift_jis(const char *name)
{
    char *mended = strdup(name);
    for (char *at = mended; at && *at && at[1]; at++) {
        uint8_t byte = (uint8_t)*at;
        if (((byte > 0x80 && byte < 0xA0) || byte >= 0xE0) && *++at == '/')
            *at = '\\';
    }
    char *utf8 = mended ? convert(mended, "CP932", "UTF-8") : NULL;
    free(mended);
    if (utf8 && looks_japanese(utf8))
        return utf8;
    free(utf8);
    return NULL;
}

char *dos_name_decode(const char *name)
{
    char *utf8 = strdup(name);
    if (utf8 && !is_utf8(utf8, false)) {
        char *guess = from_shift_jis(name);
        if (guess || (guess = convert(name, "CP437", "UTF-8")) != NULL) {
            free(utf8);
            utf8 = guess;
        }
        is_utf8(utf8, true); /* a small system may lack iconv's tables */
    }
    for (char *at = utf8; at && (at = strchr(at, '\\')) != NULL;)
        *at = '/';
    return utf8;
}

char *dos_name_from_cp437(const char *utf8)
{
    return convert(utf8, "UTF-8", "CP437");
}
