#include "hosts/common/message.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* The length of the UTF-8 character at `text`, or 0 if it is broken or a control character. */
static size_t printable_length(const unsigned char *text)
{
    if (*text < 0x80)
        return *text >= ' ' && *text != 0x7F;
    if (*text < 0xC0 || *text >= 0xF8)
        return 0;
    size_t length = 2U + (*text >= 0xE0) + (*text >= 0xF0);
    uint32_t code = *text & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3FU);
    }
    /* Below these lie the C1 controls and the overlong forms. */
    static const uint32_t first_code[] = {[2] = 0xA0, [3] = 0x800, [4] = 0x10000};
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= first_code[length] && code <= 0x10FFFF && !surrogate ? length : 0;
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
