/* READ and INPUT: assigning from lists of items with commas between. */
#include <string.h>

#include "drivers/basic/number/notation.h"
#include "drivers/basic/run/machine.h"

typedef struct item_list {
    const char *text;
    unsigned length, offset; /* the offset passes the length after the last item */
} item_list;

static void skip_blanks(item_list *list)
{
    while (list->offset < list->length &&
           (list->text[list->offset] == ' ' || list->text[list->offset] == '\t'))
        list->offset++;
}

static basic_error take_string(item_list *list, value *item)
{
    bool quoted = list->offset < list->length && list->text[list->offset] == '"';
    list->offset += quoted;
    const char *start = list->text + list->offset;
    const char *end = memchr(start, quoted ? '"' : ',', list->length - list->offset);
    unsigned length = end ? (unsigned)(end - start) : list->length - list->offset;
    if (length > MAX_STRING)
        return BASIC_STRING_TOO_LONG;
    *item = (value){.number.type = TYPE_STRING, .length = length};
    memcpy(item->text, start, length);
    list->offset += length + (quoted && end);
    return BASIC_OK;
}

/* A syntax error means that the item is not of the kind wanted. */
static basic_error assign_item(basic *machine, item_list *list, string_home home, cell *place)
{
    value item = {0};
    unsigned start = list->offset;
    skip_blanks(list);
    if (place->number.type == TYPE_STRING) {
        TRY(take_string(list, &item));
    } else {
        size_t used;
        TRY(number_parse(list->text + list->offset, list->length - list->offset, &item.number,
                         &used));
        list->offset += (unsigned)used;
    }
    skip_blanks(list);
    spend(machine, COST_READ + COST_READ_CHARACTER * (list->offset - start));
    if (list->offset < list->length && list->text[list->offset] != ',')
        return BASIC_SYNTAX_ERROR;
    list->offset++;
    item.home = home;
    return assign(machine, place, &item);
}

static basic_error find_data(basic *machine, const instruction **found)
{
    position *at = &machine->data.at;
    for (; at->line < machine->program.count; *at = (position){at->line + 1, 0}) {
        const line_code *code = code_of(machine, at->line);
        if (!code)
            return BASIC_OUT_OF_MEMORY;
        for (; at->next < code->count; at->next++, machine->data.offset = 0) {
            *found = &code->instructions[at->next];
            if ((*found)->op == OP_DATA && machine->data.offset <= (*found)->count)
                return BASIC_OK;
        }
        spend(machine, COST_SEARCHED_BYTE * (unsigned)machine->program.lines[at->line].size);
    }
    return BASIC_OUT_OF_DATA;
}

basic_error do_read(basic *machine, const instruction *code)
{
    TRY(find_data(machine, &code));
    item_list list = {code->text, code->count, machine->data.offset};
    basic_error error = assign_item(machine, &list, IN_PROGRAM, pop(machine)->place);
    if (error == BASIC_SYNTAX_ERROR)
        machine->blamed_line = line_number_at(machine, machine->data.at);
    if (!error)
        machine->data.offset = list.offset;
    machine->changes++;
    return error;
}

static void ask(basic *machine, const char *mark)
{
    screen_put(machine, mark);
    machine->keyboard.keeps_old_values = !keyboard_read_line(machine) || !machine->keyboard.length;
}

basic_error do_ask(basic *machine, const instruction *code)
{
    screen_write(machine, code->text, code->count);
    ask(machine, code->token == TOKEN_LINE ? "" : "? ");
    return BASIC_OK;
}

basic_error do_answer(basic *machine, const instruction *code)
{
    basic_keyboard *keyboard = &machine->keyboard;
    cell *place = pop(machine)->place;
    if (code->token == TOKEN_LINE) {
        value whole;
        TRY(make_string(machine, keyboard->line, keyboard->length, &whole));
        return assign(machine, place, &whole);
    }
    if (keyboard->offset > keyboard->length)
        ask(machine, "?? ");
    if (keyboard->keeps_old_values)
        return BASIC_OK;

    item_list list = {keyboard->line, keyboard->length, keyboard->offset};
    basic_error error = assign_item(machine, &list, TEMPORARY, place);
    keyboard->offset = list.offset;
    if (error == BASIC_SYNTAX_ERROR) {
        screen_put(machine, "?Redo from start\r\n");
        machine->at.next = code->target;
        return BASIC_OK;
    }
    if (!error && code->count && list.offset <= list.length)
        screen_put(machine, "?Extra ignored\r\n");
    return error;
}
