/* The line editor, with libedit. */
#include <histedit.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "hosts/cli/terminal/line_editor.h"
#include "input/unicode.h"

enum { HISTORY_LINES = 1000 };

/* libedit holds only characters. A byte that is none is edited as this private one plus its value.
 */
enum { STRAY_BYTES = 0x10FE00 };

struct editor {
    EditLine *line;
    History *past;
    editor_source *source;
    void *context;
    char typed[MB_LEN_MAX]; /* not yet passed on */
    size_t typed_size;
    char *text; /* the last line */
};

static const char *no_prompt(EditLine *line)
{
    (void)line;
    return "";
}

static bool take_character(editor *self, wchar_t *character)
{
    size_t size = mbrtowc(character, self->typed, self->typed_size, &(mbstate_t){0});
    if (size == (size_t)-2 && self->typed_size < sizeof self->typed)
        return false;
    if (size > self->typed_size)
        *character = STRAY_BYTES + (uint8_t)*self->typed;
    if (size > self->typed_size || size == 0)
        size = 1;
    self->typed_size -= size;
    memmove(self->typed, self->typed + size, self->typed_size);
    return true;
}

static int next_character(EditLine *line, wchar_t *character)
{
    editor *self = NULL;
    el_get(line, EL_CLIENTDATA, &self);
    while (self->typed_size == 0 || !take_character(self, character)) {
        int got = self->source(self->context);
        if (got == EDITOR_STOP) {
            self->typed_size = 0;
            *character = L'\0';
            return -1;
        }
        if (got == EDITOR_REDRAW)
            el_set(line, EL_REFRESH);
        else
            self->typed[self->typed_size++] = (char)got;
    }
    return 1;
}

static void editor_close(editor *self)
{
    if (self->line)
        el_end(self->line);
    if (self->past)
        history_end(self->past);
    free(self->text);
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

/* The C locale, which is also what a missing one gives, has nothing but ASCII. */
static void choose_locale(void)
{
    const char *name = setlocale(LC_CTYPE, "");
    if (!name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0)
        setlocale(LC_CTYPE, "C.UTF-8");
}

static editor *editor_open(FILE *display, editor_source *source, void *context)
{
    editor *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    choose_locale();
    *self = (editor){el_init("moonsound", stdin, display, stderr), history_init(), .source = source,
                     .context = context};
    if (!self->line || !self->past) {
        editor_close(self);
        return NULL;
    }
    configure(self);
    return self;
}

/* Returns the new size. */
static size_t restore_stray_bytes(char *text, size_t size)
{
    size_t kept = 0;
    for (size_t at = 0; at < size;) {
        unicode_character next = utf8_decode(text + at, size - at);
        bool stray = next.state == UNICODE_WHOLE && next.code >> 8 == STRAY_BYTES >> 8;
        text[kept++] = (char)(stray ? (uint8_t)next.code : (uint8_t)text[at]);
        at += stray ? next.size : 1;
    }
    return kept;
}

static const char *editor_read(editor *self, size_t *size)
{
    int count;
    el_resize(self->line);
    const char *text = el_gets(self->line, &count);
    free(self->text);
    self->text = text ? strndup(text, strcspn(text, "\n")) : NULL;
    if (!self->text)
        return NULL;
    HistEvent event;
    if (*self->text)
        history(self->past, &event, H_ENTER, self->text);
    *size = restore_stray_bytes(self->text, strlen(self->text));
    return self->text;
}

const editor_module line_editor = {editor_open, editor_read, editor_close};
