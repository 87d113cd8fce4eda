/* Jumps, subroutines and loops. */
#include "drivers/basic/run/machine.h"

static size_t frame_size(frame_kind kind)
{
    return kind == FRAME_FOR ? 25 : 7;
}

static basic_error push_frame(basic *machine, frame pushed)
{
    if (machine->frame_count == MAX_FRAMES)
        return BASIC_OUT_OF_MEMORY;
    TRY(reserve_memory(machine, frame_size(pushed.kind)));
    machine->frames[machine->frame_count++] = pushed;
    return BASIC_OK;
}

void drop_frames(basic *machine, size_t keep)
{
    while (machine->frame_count > keep) {
        frame_kind kind = machine->frames[--machine->frame_count].kind;
        machine->variables.bytes -= frame_size(kind);
        if (kind == FRAME_INTERVAL)
            machine->clock.interval.in_handler = false;
    }
}

basic_error find_line(const basic *machine, unsigned line_number, position *found)
{
    const basic_program *program = &machine->program;
    size_t line = program_find(program, line_number);
    if (line == program->count || program->lines[line].number != line_number)
        return BASIC_UNDEFINED_LINE;
    *found = (position){line, 0};
    return BASIC_OK;
}

basic_error call_line(basic *machine, unsigned line_number, frame_kind kind)
{
    position start;
    spend(machine, COST_JUMP);
    TRY(find_line(machine, line_number, &start));
    TRY(push_frame(machine, (frame){kind, .back = machine->at}));
    machine->at = start;
    return BASIC_OK;
}

static basic_error return_to(basic *machine, unsigned line_number)
{
    size_t count = machine->frame_count;
    while (count && machine->frames[count - 1].kind == FRAME_FOR)
        count--;
    if (!count)
        return BASIC_RETURN_WITHOUT_GOSUB;
    spend(machine, COST_RETURN);
    drop_frames(machine, count - 1);
    if (line_number != NO_LINE)
        return find_line(machine, line_number, &machine->at);
    machine->at = machine->frames[count - 1].back;
    return BASIC_OK;
}

static basic_error restore(basic *machine, unsigned line_number)
{
    data_cursor cursor = {0};
    spend(machine, COST_RESTORE);
    if (line_number != NO_LINE)
        TRY(find_line(machine, line_number, &cursor.at));
    machine->data = cursor;
    return BASIC_OK;
}

basic_error do_jump(basic *machine, const instruction *code)
{
    switch (code->token) {
    case TOKEN_GOTO:
        spend(machine, COST_JUMP);
        return find_line(machine, code->target, &machine->at);
    case TOKEN_GOSUB:
        return call_line(machine, code->target, FRAME_GOSUB);
    case TOKEN_RETURN:
        return return_to(machine, code->target);
    case TOKEN_RESTORE:
        return restore(machine, code->target);
    case TOKEN_RUN:
        spend(machine, COST_RUN);
        return start_program(machine, code->target);
    case TOKEN_ERROR:
        return set_error_handler(machine, code->target);
    case TOKEN_INT:
        return set_interval(machine, pop(machine), code->target);
    default:
        return resume(machine, code->token, code->target);
    }
}

basic_error do_if(basic *machine, const instruction *code)
{
    const value *condition = pop(machine);
    TRY(need_number(condition));
    spend(machine, COST_IF);
    if (!number_sign(condition->number)) {
        spend(machine, COST_SKIPPED_INSTRUCTION * (code->target - machine->at.next));
        machine->at.next = code->target;
    }
    return BASIC_OK;
}

basic_error do_on(basic *machine, const instruction *code)
{
    unsigned choice, choices = code->target - machine->at.next;
    TRY(to_byte(machine, pop(machine), 0, &choice));
    spend(machine, COST_ON);
    machine->at.next = code->target;
    return choice >= 1 && choice <= choices ? do_jump(machine, code + choice) : BASIC_OK;
}

/* The number of frames up to and including the loop; 0 if there is none since the last GOSUB. With
 * `counter` NULL, any loop will do. */
static size_t find_loop(const basic *machine, const cell *counter)
{
    for (size_t count = machine->frame_count; count; count--) {
        const frame *loop = &machine->frames[count - 1];
        if (loop->kind != FRAME_FOR)
            break;
        if (!counter || loop->counter == counter)
            return count;
    }
    return 0;
}

basic_error do_for(basic *machine, const instruction *code)
{
    frame loop = {FRAME_FOR, machine->at, .step = number_whole(1)};
    arguments given = top_values(machine, code->count);
    machine->depth -= given.count;
    TRY(make_scalar(machine, code->name, &loop.counter));
    basic_type type = loop.counter->number.type;
    if (type == TYPE_STRING)
        return BASIC_TYPE_MISMATCH;
    for (unsigned i = 0; i < given.count; i++)
        TRY(convert(machine, &given.at[i], type));
    loop.limit = given.at[0].number;
    if (given.count == 2)
        loop.step = given.at[1].number;

    spend(machine, COST_FOR);
    size_t earlier = find_loop(machine, loop.counter);
    if (earlier)
        drop_frames(machine, earlier - 1);
    return push_frame(machine, loop);
}

basic_error do_next(basic *machine, const instruction *code)
{
    const entry *named = code->count ? entry_of(machine, code->name) : NULL;
    size_t count = code->count && !named ? 0 : find_loop(machine, named ? &named->scalar : NULL);
    if (!count)
        return BASIC_NEXT_WITHOUT_FOR;
    const frame *loop = &machine->frames[count - 1];
    basic_type type = loop->counter->number.type;
    spend(machine,
          next_cost(type) + (named ? COST_NAMED_NEXT + COST_EARLIER_VARIABLE * named->rank : 0));

    number next;
    TRY(number_add(loop->counter->number, loop->step, &next));
    TRY(number_convert(&next, type));
    loop->counter->number = next;
    int direction = number_sign(loop->step);
    bool goes_on = !direction || number_compare(next, loop->limit) != direction;
    machine->changes += direction != 0;
    if (goes_on)
        machine->at = loop->back;
    drop_frames(machine, goes_on ? count : count - 1);
    return BASIC_OK;
}
