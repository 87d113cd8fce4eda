#include "hosts/cli/screen.h"

#include <errno.h>
#include <unistd.h>

screen screen_on(FILE *stream)
{
    return (screen){stream, .is_terminal = isatty(fileno(stream))};
}

static void put(screen *shown, const void *bytes, size_t size)
{
    if (fwrite(bytes, 1, size, shown->stream) != size)
        shown->failure = errno;
}

/* The second byte rules out C1 controls, overlong forms, surrogates and codes past the last. */
static bool continues_character(const screen *shown, uint8_t byte)
{
    uint8_t lead = shown->partial_size == 1 ? shown->partial[0] : 0;
    int lowest = lead == 0xC2 || lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    return byte >= lowest && byte <= highest;
}

static void put_on_terminal(screen *shown, uint8_t byte)
{
    if (shown->partial_size > 0 && continues_character(shown, byte)) {
        shown->partial[shown->partial_size++] = byte;
        if (shown->partial_size == 2U + (shown->partial[0] >= 0xE0) + (shown->partial[0] >= 0xF0)) {
            put(shown, shown->partial, shown->partial_size);
            shown->partial_size = 0;
        }
        return;
    }
    put(shown, "???", shown->partial_size);
    shown->partial_size = 0;
    if (byte >= 0xC2 && byte <= 0xF4)
        shown->partial[shown->partial_size++] = byte;
    else if (byte >= 0x80)
        put(shown, "?", 1);
    else if ((byte >= ' ' && byte != 0x7F) || (byte >= '\a' && byte <= '\n') || byte == '\r')
        put(shown, &byte, 1);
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
