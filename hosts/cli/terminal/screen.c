#include "hosts/cli/terminal/screen.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "input/unicode.h"

screen screen_on(FILE *stream)
{
    return (screen){stream, .is_terminal = isatty(fileno(stream))};
}

static void put(screen *shown, const void *bytes, size_t size)
{
    if (fwrite(bytes, 1, size, shown->stream) != size)
        shown->failure = errno;
}

static void put_on_terminal(screen *shown, uint8_t byte)
{
    shown->partial[shown->partial_size++] = byte;
    while (shown->partial_size > 0) {
        unicode_character first = utf8_decode(shown->partial, shown->partial_size);
        if (first.state == UNICODE_CUT)
            return;
        bool is_layout = (first.code >= '\a' && first.code <= '\n') || first.code == '\r';
        if (unicode_is_printable(first) || is_layout)
            put(shown, shown->partial, first.size);
        else if (first.code >= 0x80)
            put(shown, "??", first.size);
        shown->partial_size -= first.size;
        memmove(shown->partial, shown->partial + first.size, shown->partial_size);
    }
}

void screen_print(screen *shown, const char *text, size_t size)
{
    if (size == 0)
        return;
    shown->line_open = text[size - 1] != '\n';
    if (!shown->is_terminal) {
        put(shown, text, size);
        return;
    }
    for (size_t i = 0; i < size; i++)
        put_on_terminal(shown, (uint8_t)text[i]);
    screen_flush(shown);
}

void screen_flush(screen *shown)
{
    if (fflush(shown->stream) != 0)
        shown->failure = errno;
}

void screen_make_way(screen *shown)
{
    if (shown->is_terminal && shown->line_open)
        screen_print(shown, "\n", 1);
    screen_flush(shown);
}
