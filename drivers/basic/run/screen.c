#include <string.h>

#include "drivers/basic/run/machine.h"

enum { LAST_ROW = 22, TAB_WIDTH = 8, LAST_TEXT_MODE = 1 };
enum {
    HOME = 11,
    CLEAR = 12,
    ESCAPE = 27,
    RIGHT = 28,
    LEFT = 29,
    UP = 30,
    DOWN = 31,
    DELETE = 127
};

static void send(basic *machine, const char *text, size_t size)
{
    machine->host->print(machine->host->context, text, size);
}

static void move_down(basic *machine)
{
    basic_screen *screen = &machine->screen;
    if (screen->row < LAST_ROW)
        screen->row++;
    else
        spend(machine, COST_SCROLL_PER_COLUMN * (screen->width > 40 ? 80 : 40));
}

static void move_right(basic *machine)
{
    if (++machine->screen.column >= machine->screen.width) {
        machine->screen.column = 0;
        move_down(machine);
    }
}

static void clear(basic *machine)
{
    spend(machine, COST_CLEAR_SCREEN);
    machine->screen.column = machine->screen.row = 0;
}

static void show(basic *machine, char character)
{
    send(machine, &character, 1);
    machine->screen.line_is_open = true;
    move_right(machine);
}

static void obey(basic *machine, unsigned char code)
{
    basic_screen *screen = &machine->screen;
    switch (code) {
    case '\n':
        send(machine, "\n", 1);
        screen->line_is_open = false;
        move_down(machine);
        break;
    case '\a':
        spend(machine, COST_BEEP);
        break;
    case '\r':
        screen->column = 0;
        break;
    case '\t':
        do
            show(machine, ' ');
        while (screen->column % TAB_WIDTH);
        break;
    case '\b':
    case LEFT:
        screen->column -= screen->column > 0;
        break;
    case RIGHT:
        move_right(machine);
        break;
    case UP:
        screen->row -= screen->row > 0;
        break;
    case DOWN:
        screen->row += screen->row < LAST_ROW;
        break;
    case HOME:
        screen->column = screen->row = 0;
        break;
    case CLEAR:
        clear(machine);
        break;
    default:
        screen->after_escape = code == ESCAPE;
    }
}

void screen_write(basic *machine, const char *text, size_t size)
{
    basic_screen *screen = &machine->screen;
    for (const char *at = text; at < text + size; at++) {
        spend(machine, COST_CHARACTER);
        if (screen->after_escape) {
            screen->after_escape = false;
            screen->to_swallow = *at == 'Y' ? 2 : *at == 'x' || *at == 'y';
        } else if (screen->to_swallow) {
            screen->to_swallow--;
        } else if ((unsigned char)*at < ' ' || *at == DELETE) {
            obey(machine, (unsigned char)*at);
        } else {
            show(machine, *at);
        }
    }
}

void screen_put(basic *machine, const char *text)
{
    screen_write(machine, text, strlen(text));
}

void screen_new_line(basic *machine)
{
    screen_put(machine, "\r\n");
}

void screen_end_open_line(basic *machine)
{
    machine->screen.after_escape = false;
    machine->screen.to_swallow = 0;
    if (machine->screen.line_is_open)
        screen_new_line(machine);
    machine->screen.column = 0;
}

void screen_rub_out(basic *machine)
{
    send(machine, "\b \b", 3);
    obey(machine, LEFT);
}

basic_error screen_function(basic *machine, unsigned token, arguments given, value *result)
{
    (void)given;
    *result =
        integer_value((int32_t)(token == TOKEN_POS ? machine->screen.column : machine->screen.row));
    return BASIC_OK;
}

static basic_error set_width(basic *machine, unsigned width)
{
    if (width < 1 || width > SCREEN_COLUMNS)
        return BASIC_ILLEGAL_FUNCTION_CALL;
    if (width != machine->screen.width) {
        spend(machine, builtin_cost(TOKEN_SCREEN));
        machine->screen.width = width;
        clear(machine);
    }
    return BASIC_OK;
}

basic_error screen_statement(basic *machine, unsigned token, arguments given, value *result)
{
    (void)result;
    basic_screen *screen = &machine->screen;
    unsigned first = token == TOKEN_LOCATE ? screen->column : 0, second = screen->row;
    if (is_given(given, 0))
        TRY(to_byte(machine, &given.at[0], 0, &first));
    if (is_given(given, 1))
        TRY(to_byte(machine, &given.at[1], 0, &second));

    if (token == TOKEN_WIDTH)
        return set_width(machine, first);
    if (token == TOKEN_SCREEN && first > LAST_TEXT_MODE)
        return unsupported(machine, token);
    if (token == TOKEN_LOCATE) {
        screen->column = first < screen->width ? first : screen->width - 1;
        screen->row = second < LAST_ROW ? second : LAST_ROW;
    } else if (token == TOKEN_CLS || is_given(given, 0)) {
        clear(machine);
    }
    return BASIC_OK;
}
