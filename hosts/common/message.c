#include "hosts/common/message.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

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

void safe_text_clean(const char *text, char clean[SAFE_TEXT_SIZE])
{
    char *line = NULL;
    size_t size = 0;
    clean[0] = '\0';
    FILE *memory = open_memstream(&line, &size);
    if (!memory)
        return;
    message_to(memory, "%.*s", 2 * SAFE_TEXT_SIZE, text);
    if (fclose(memory) == 0 && size > 0) {
        /* This drops the line's end too. */
        size = (size < SAFE_TEXT_SIZE ? size : SAFE_TEXT_SIZE) - 1;
        while (utf8_continues((uint8_t)line[size]))
            size--;
        memcpy(clean, line, size);
        clean[size] = '\0';
    }
    free(line);
}

size_t safe_text_fit(const char *clean, size_t columns)
{
    size_t size = 0;
    for (size_t used = 0; clean[size];) {
        /* All wide characters take three bytes or more. */
        size_t length = utf8_decode(clean + size, UTF8_LONGEST).size;
        used += length >= 3 ? 2 : 1;
        if (used > columns)
            break;
        size += length;
    }
    return size;
}

void safe_text_xml(FILE *file, const char *clean, size_t size)
{
    for (const char *at = clean; at < clean + size; at++) {
        if (strchr("<>&", *at)) {
            fprintf(file, "&#%d;", *at);
        } else if (!strncmp(at, "\xEF\xBF\xBE", 3) || !strncmp(at, "\xEF\xBF\xBF", 3)) {
            /* XML has no way to write U+FFFE and U+FFFF. */
            fputs("&#xFFFD;", file);
            at += 2;
        } else {
            fputc(*at, file);
        }
    }
}

int finish_printing(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return STATUS_FINE;
    message("standard output: cannot write: %s", strerror(errno));
    return STATUS_UNUSABLE;
}
