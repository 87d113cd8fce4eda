/* PRINT's layout. */
#include <string.h>

#include "drivers/basic/number/notation.h"
#include "drivers/basic/run/machine.h"

enum { ZONE_WIDTH = 14 };

static void print_blanks(basic *machine, unsigned count)
{
    while (count--)
        screen_put(machine, " ");
}

static void print_value(basic *machine, const value *given)
{
    if (is_string(given)) {
        screen_write(machine, given->text, given->length);
        return;
    }
    char text[NUMBER_TEXT_SIZE];
    size_t length = number_format(given->number, text);
    text[length++] = ' ';
    spend(machine, COST_PRINT_NUMBER);
    if (machine->screen.column && machine->screen.column + length > machine->screen.width)
        screen_new_line(machine);
    screen_write(machine, text, length);
}

static void next_zone(basic *machine)
{
    const basic_screen *screen = &machine->screen;
    if (screen->column + ZONE_WIDTH >= screen->width / ZONE_WIDTH * ZONE_WIDTH)
        screen_new_line(machine);
    else
        print_blanks(machine, ZONE_WIDTH - screen->column % ZONE_WIDTH);
}

static basic_error print_spacing(basic *machine, unsigned token)
{
    unsigned count, passed = token == TOKEN_TAB ? machine->screen.column : 0;
    TRY(to_byte(machine, pop(machine), 0, &count));
    print_blanks(machine, count > passed ? count - passed : 0);
    return BASIC_OK;
}

static void print_formatted(void *machine, const char *text, size_t size)
{
    screen_write(machine, text, size);
}

static basic_error start_using(basic *machine, const value *format)
{
    basic_screen *screen = &machine->screen;
    TRY(need_string(format));
    memcpy(screen->format_text, format->text, format->length);
    screen->format =
        (using_format){screen->format_text, format->length, print_formatted, .context = machine};
    return BASIC_OK;
}

static basic_error print_field(basic *machine, const value *given)
{
    using_format *format = &machine->screen.format;
    spend(machine, is_string(given) ? COST_PRINT_NUMBER : COST_PRINT_FIELD);
    return is_string(given) ? using_print_string(format, given->text, given->length)
                            : using_print_number(format, given->number);
}

basic_error do_print(basic *machine, const instruction *code)
{
    spend(machine, code->token == TOKEN_PRINT ? COST_PRINT
                   : code->token == '\n'      ? 0
                                              : COST_PRINT_ITEM);
    switch (code->token) {
    case 0:
        print_value(machine, pop(machine));
        break;
    case ',':
        next_zone(machine);
        break;
    case '\n':
        screen_new_line(machine);
        break;
    case TOKEN_TAB:
    case TOKEN_SPC:
        return print_spacing(machine, code->token);
    case TOKEN_USING:
        return start_using(machine, pop(machine));
    case '#':
        return print_field(machine, pop(machine));
    case TOKEN_END:
        using_finish(&machine->screen.format);
        break;
    default:
        break;
    }
    return BASIC_OK;
}
