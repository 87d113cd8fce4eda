/* Tokens back to text, which tokenises to the same again. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/basic/number/notation.h"
#include "drivers/basic/text/pieces.h"
#include "drivers/basic/text/program.h"

/* A float needs a mark of its type, unless its digits already read as a single. */
static const char *mark_type(basic_type type, char *digits)
{
    char *exponent = strchr(digits, 'E');
    if (type == TYPE_DOUBLE && exponent)
        *exponent = 'D';
    if (type == TYPE_INTEGER || exponent)
        return "";
    if (type == TYPE_DOUBLE)
        return "#";
    number read;
    size_t used;
    number_parse(digits, strlen(digits), &read, &used);
    return read.type == TYPE_SINGLE && strchr(digits, '.') ? "" : "!";
}

static void list_number(const uint8_t *tokens, size_t size, FILE *text)
{
    number value;
    if (!token_number(tokens, size, &value)) {
        fputc(TOKEN_STRAY, text);
    } else if (tokens[0] == TOKEN_OCTAL) {
        fprintf(text, "&O%o", token_word(tokens + 1));
    } else if (tokens[0] == TOKEN_HEXADECIMAL) {
        fprintf(text, "&H%X", token_word(tokens + 1));
    } else if (tokens[0] == TOKEN_LINE_NUMBER) {
        fprintf(text, "%u", token_word(tokens + 1));
    } else {
        char digits[NUMBER_TEXT_SIZE];
        number_format(value, digits);
        const char *suffix = mark_type(value.type, digits);
        fprintf(text, "%s%s", digits + (digits[0] == ' '), suffix);
    }
}

char *line_list(const basic_line *line, size_t *size)
{
    char *listed = NULL;
    FILE *text = open_memstream(&listed, size);
    if (!text)
        return NULL;
    fprintf(text, "%u ", line->number);
    piece_context context = {0};
    for (size_t at = 0; at < line->size;) {
        piece next = piece_next(&context, line->tokens + at, line->size - at);
        if (next.kind == PIECE_NUMBER)
            list_number(line->tokens + at, line->size - at, text);
        else if (next.kind == PIECE_CHARACTER)
            fputc((int)next.token, text);
        else if (token_spelling(next.token))
            fputs(token_spelling(next.token), text);
        else
            fputc(TOKEN_STRAY, text);
        at += next.size;
    }
    bool failed = ferror(text);
    if (fclose(text) == 0 && !failed)
        return listed;
    free(listed);
    return NULL;
}
