/* The line editor, with libedit. */
#include <histedit.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "hosts/cli/terminal/line_editor.h"

enum { HISTORY_LINES = 1000 };

struct editor {
    EditLine *line;
    History *past;
    editor_source *source;
    void *context;
};

static const char *no_prompt(EditLine *line)
{
    (void)line;
    return "";
}

static int next_character(EditLine *line, wchar_t *character)
{
    editor *self = NULL;
    el_get(line, EL_CLIENTDATA, &self);
    mbstate_t state = {0};
    for (int got; (got = self->source(self->context)) != EDITOR_STOP;) {
        if (got == EDITOR_REDRAW) {
            el_set(line, EL_REFRESH);
            continue;
        }
        char byte = (char)got;
        size_t result = mbrtowc(character, &byte, 1, &state);
        if (result <= 1)
            return 1;
        if (result == (size_t)-1)
            state = (mbstate_t){0};
    }
    *character = L'\0';
    return -1;
}

static void editor_close(editor *self)
{
    if (self->line)
        el_end(self->line);
    if (self->past)
        history_end(self->past);
    free(self);
}

static void configure(editor *self)
{
    static const char *const bindings[][2] = {
        {"\\e[3~", "ed-delete-next-char"}, {"\\e[1~", "ed-move-to-beg"},
        {"\\e[4~", "ed-move-to-end"},      {"^W", "ed-delete-prev-word"},
        {"^R", "em-inc-search-prev"},
    };
    HistEvent event;
    history(self->past, &event, H_SETSIZE, HISTORY_LINES);
    history(self->past, &event, H_SETUNIQUE, 1);
    el_set(self->line, EL_HIST, history, self->past);
    el_set(self->line, EL_EDITOR, "emacs");
    el_set(self->line, EL_PROMPT, no_prompt);
    el_set(self->line, EL_CLIENTDATA, self);
    el_set(self->line, EL_GETCFN, next_character);
    el_set(self->line, EL_SETTY, "-x", "-icanon", "-echo", NULL);
    for (size_t i = 0; i < sizeof bindings / sizeof *bindings; i++)
        el_set(self->line, EL_BIND, bindings[i][0], bindings[i][1], NULL);
}

static editor *editor_open(FILE *display, editor_source *source, void *context)
{
    editor *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    setlocale(LC_CTYPE, "");
    *self = (editor){el_init("moonsound", stdin, display, stderr), history_init(), source, context};
    if (!self->line || !self->past) {
        editor_close(self);
        return NULL;
    }
    configure(self);
    return self;
}

static const char *editor_read(editor *self, size_t *size)
{
    int count;
    el_resize(self->line);
    const char *text = el_gets(self->line, &count);
    if (!text)
        return NULL;
    *size = strcspn(text, "\n");
    char *entry = *size > 0 ? strndup(text, *size) : NULL;
    HistEvent event;
    if (entry)
        history(self->past, &event, H_ENTER, entry);
    free(entry);
    return text;
}

const editor_module line_editor = {editor_open, editor_read, editor_close};
