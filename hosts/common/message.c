#include "hosts/common/message.h"

#include <stdarg.h>
#include <stdlib.h>

#include "input/unicode.h"

/* The length of the UTF-8 character at `text`, or 0 if it is broken or a control character. */
static size_t printable_length(const unsigned char *text)
{
    /* The final NUL breaks a character before more is read. */
    unicode_character first = utf8_decode(text, UTF8_LONGEST);
    return unicode_is_printable(first) ? first.size : 0;
}

static void print_escaped(FILE *stream, const unsigned char *text, size_t size)
{
    for (size_t at = 0; at < size;) {
        size_t run = 0;
        for (size_t length; (length = printable_length(text + at + run)) != 0;)
            run += length;
        fwrite(text + at, 1, run, stream);
        at += run;
        if (at < size)
            fprintf(stream, "\\x%02X", text[at++]);
    }
    putc('\n', stream);
}

__attribute__((format(printf, 2, 0))) static void print_line(FILE *stream, const char *format,
                                                             va_list arguments)
{
    char *text = NULL;
    int size = vasprintf(&text, format, arguments);
    if (size < 0) {
        fputs("out of memory\n", stream);
        return;
    }
    print_escaped(stream, (const unsigned char *)text, (size_t)size);
    free(text);
}

void message(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(stderr, format, arguments);
    va_end(arguments);
}

void message_to(FILE *stream, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(stream, format, arguments);
    va_end(arguments);
}
