/* Tells a listing from a trace, although both have OUT and WAIT and either may have a typo. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "drivers/basic/text/tokenised_file.h"
#include "input/text.h"

enum { LINES_WEIGHED = 32 };

typedef char line_text[BASIC_MAX_LINE_TEXT + 1];

/* Copies the start of the next line that is not blank, and moves past that line. */
static bool next_line(const uint8_t **at, const uint8_t *end, line_text line)
{
    static const char blanks[] = " \t\r\n\xEF\xBB\xBF\xC2\xA0"; /* with UTF-8's invisible ones */
    while (*at < end && memchr(blanks, **at, sizeof blanks - 1))
        ++*at;
    size_t size = 0;
    for (; *at < end && !strchr("\r\n\x1A", **at); ++*at)
        if (size < BASIC_MAX_LINE_TEXT)
            line[size++] = (char)**at;
    line[size] = '\0';
    return size > 0;
}

static bool is_trace_line(const char *line)
{
    static const char *const commands[] = {"out",   "in",     "irq",    "wait", "pace",
                                           "reset", "device", "option", "clock"};
    size_t length = strcspn(line, " \t#");
    bool punctuated = strcspn(line, ",:(") < strcspn(line, "#\"");
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (length == strlen(commands[i]) && strncasecmp(line, commands[i], length) == 0)
            return !punctuated;
    return line[0] == '#';
}

static bool is_basic_line(const char *text)
{
    /* Not READ, INPUT, SET and the like, which someone may guess to be trace commands. */
    static const uint8_t openers[] = {
        TOKEN_REM,   TOKEN_PRINT, TOKEN_FOR, TOKEN_IF,  TOKEN_CLS,    TOKEN_SCREEN, TOKEN_WIDTH,
        TOKEN_COLOR, TOKEN_KEY,   TOKEN_DIM, TOKEN_DEF, TOKEN_DEFINT, TOKEN_GOTO,   TOKEN_GOSUB,
    };
    typed_line line;
    if (line_tokenise(text, strcspn(text, "#"), &line) != BASIC_OK || line.size == 0)
        return false;
    uint8_t first = line.tokens[0];
    if (line.numbered)
        return token_spelling(first) || strpbrk(text, "='");
    /* "out C4,05" is a trace with a comma too many. */
    if (first == TOKEN_OUT || first == TOKEN_WAIT)
        return memchr(line.tokens, ',', line.size) &&
               (memchr(line.tokens, TOKEN_HEXADECIMAL, line.size) || strchr(text, ':'));
    return text[0] == '\'' || memchr(openers, first, sizeof openers);
}

bool program_recognise(const uint8_t *head, size_t size)
{
    if (tokenised_recognise(head, size))
        return true;
    char room[TEXT_PREVIEW_SIZE];
    head = text_preview(head, &size, room);
    const uint8_t *end = head + size;
    line_text line;
    if (!next_line(&head, end, line) || is_trace_line(line))
        return false;
    bool numbered = isdigit((uint8_t)line[0]);
    bool starts_as_basic = numbered || is_basic_line(line);
    int listing_lines = numbered && is_basic_line(line);
    int trace_lines = 0;
    for (int i = 0; i < LINES_WEIGHED && next_line(&head, end, line); i++) {
        listing_lines += isdigit((uint8_t)line[0]) && is_basic_line(line);
        trace_lines += is_trace_line(line);
    }
    return trace_lines <= listing_lines && (starts_as_basic || listing_lines > 0);
}
