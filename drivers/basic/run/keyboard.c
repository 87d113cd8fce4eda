#include "drivers/basic/run/machine.h"

enum { IDLE_POLL_LIMIT = 50, POLLING_LIMIT_MS = 600000, HOLD_MS = 100 };
enum { DELETE = 127, CURSOR_RIGHT = 28, CURSOR_DOWN = 31 };

static void run_out_of_keys(basic *machine)
{
    give_up(machine, "the program waits for a key, but the input has run out; "
                     "run it in a terminal, or pipe the keys in");
}

/* Negative if the run has stopped instead. */
static int wait_for_key(basic *machine)
{
    for (; settle(machine); spend(machine, 1000 * DRIVER_KEY_WAIT_MS)) {
        int key = machine->host->next_key(machine->host->context, true);
        if (key < 0 && !machine->host->proceed(machine->host->context))
            break;
        if (key == DRIVER_NO_MORE_KEYS)
            run_out_of_keys(machine);
        if (key != DRIVER_NO_KEY)
            return key;
    }
    break_off(machine, machine->statement, machine->files);
    return DRIVER_NO_KEY;
}

/* A poll that finds no key is normal. It is a wait once nothing else can end the loop. A loop that
 * does other things gets some minutes, or the time that the user has set. */
static int poll_key(basic *machine)
{
    basic_keyboard *keyboard = &machine->keyboard;
    int key = machine->host->next_key(machine->host->context, false);
    if (key != DRIVER_NO_MORE_KEYS)
        return key;

    if (!keyboard->ran_out)
        keyboard->ran_out_at = milliseconds_now(machine);
    keyboard->ran_out = true;
    bool idle = keyboard->changes_seen == machine->changes &&
                !(machine->clock.interval.state == INTERVAL_ON && machine->clock.interval.frames);
    keyboard->idle_polls = idle ? keyboard->idle_polls + 1 : 0;
    keyboard->changes_seen = machine->changes;
    if (keyboard->idle_polls > IDLE_POLL_LIMIT ||
        (!msxbus_has_deadline(machine->bus) &&
         milliseconds_now(machine) - keyboard->ran_out_at > POLLING_LIMIT_MS))
        run_out_of_keys(machine);
    return DRIVER_NO_KEY;
}

bool keyboard_read_line(basic *machine)
{
    basic_keyboard *keyboard = &machine->keyboard;
    keyboard->length = keyboard->offset = 0;
    for (int key; (key = wait_for_key(machine)) != '\r';) {
        if (key < 0)
            return false;
        if (key == '\b' || key == DELETE) {
            if (keyboard->length)
                screen_rub_out(machine);
            /* A whole UTF-8 character goes. */
            while (keyboard->length && (keyboard->line[--keyboard->length] & 0xC0) == 0x80)
                continue;
        } else if (key >= ' ' && keyboard->length < sizeof keyboard->line) {
            keyboard->line[keyboard->length] = (char)key;
            screen_write(machine, &keyboard->line[keyboard->length++], 1);
        }
    }
    screen_new_line(machine);
    return true;
}

/* Stick 0 is the cursor keys, and trigger 0 the space bar. No joystick is plugged in. */
static int32_t joystick(basic *machine, unsigned token, unsigned which)
{
    static const int32_t directions[] = {3, 7, 1, 5};
    basic_keyboard *keyboard = &machine->keyboard;
    if (milliseconds_now(machine) >= keyboard->held_until) {
        keyboard->held_key = poll_key(machine);
        if (keyboard->held_key >= 0)
            keyboard->held_until = milliseconds_now(machine) + HOLD_MS;
    }
    int key = which == 0 ? keyboard->held_key : DRIVER_NO_KEY;
    if (token == TOKEN_STRIG)
        return key == ' ' ? -1 : 0;
    return key >= CURSOR_RIGHT && key <= CURSOR_DOWN ? directions[key - CURSOR_RIGHT] : 0;
}

basic_error keyboard_function(basic *machine, unsigned token, arguments given, value *result)
{
    char text[MAX_STRING] = {0};
    unsigned count = 1, length = 0;
    if (given.count)
        TRY(to_byte(machine, given.at, token == TOKEN_INPUT, &count));
    if (token == TOKEN_STICK || token == TOKEN_STRIG) {
        *result = integer_value(joystick(machine, token, count));
        return BASIC_OK;
    }
    while (length < count) {
        int key = token == TOKEN_INKEY ? poll_key(machine) : wait_for_key(machine);
        if (key < 0)
            break;
        text[length++] = (char)key;
    }
    return make_string(machine, text, length, result);
}
