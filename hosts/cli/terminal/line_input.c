#include "hosts/cli/terminal/line_input.h"

#include <unistd.h>

#include "hosts/cli/terminal/keyboard.h"
#include "hosts/common/files/paths.h"
#include "hosts/common/interrupt.h"
#include "input/encoding.h"
#include "input/text.h"
#include "util/error.h"

enum { STEPS_PER_SECOND = 100 };

/* The sound card's pace keeps this from spinning. */
static bool idle(msxbus *bus)
{
    return msxbus_advance(bus, msxbus_tick_rate(bus) / STEPS_PER_SECOND) && msxbus_flush(bus);
}

static int next_typed_byte(void *context)
{
    line_input *source = context;
    while (!interrupt_signal) {
        if (terminal_take() && terminal_was_suspended())
            return EDITOR_REDRAW;
        int byte = keyboard_byte(0);
        if (byte >= 0)
            return byte;
        if (byte == DRIVER_NO_MORE_KEYS || !idle(source->bus))
            break;
    }
    return EDITOR_STOP;
}

/* The editor sets the terminal's mode too, which only the foreground may do. */
static bool await_terminal(msxbus *bus)
{
    while (!terminal_take())
        if (interrupt_signal || !idle(bus))
            return false;
    terminal_was_suspended();
    return true;
}

bool line_input_open(line_input *source, msxbus *bus, msx_error *error)
{
    *source = (line_input){bus, .display = isatty(STDOUT_FILENO) ? stdout : stderr};
    if (!keyboard_is_terminal() || !await_terminal(bus))
        return true;
    source->module = module_symbol("libedit-editor", EDITOR_MODULE_ENTRY_NAME, error);
    if (!source->module)
        return false;
    source->editor = source->module->open(source->display, next_typed_byte, source);
    return source->editor || error_set(error, "out of memory");
}

void line_input_close(line_input *source)
{
    if (source->editor)
        source->module->close(source->editor);
    terminal_give_back();
}

static const char *read_typed(line_input *source, size_t *size)
{
    if (!await_terminal(source->bus))
        return NULL;
    const char *text = source->module->read(source->editor, size);
    if (!text)
        fputs(interrupt_signal == SIGINT ? "^C\n" : "\n", source->display);
    keyboard_reopen();
    return text;
}

/* The end mark of a file ends its last line, and more lines may follow its padding. */
static int next_piped_key(line_input *source)
{
    int key = keyboard_key(0);
    while (key >= 0 && source->after_end_mark && text_is_padding((char)key) && !interrupt_signal)
        key = keyboard_key(0);
    if (key >= 0)
        source->after_end_mark = key == TEXT_END_MARK;
    return key == TEXT_END_MARK ? KEY_RETURN : key;
}

static const char *read_piped_bytes(line_input *source, size_t *size)
{
    *size = 0;
    while (!interrupt_signal) {
        int key = next_piped_key(source);
        if (key == KEY_RETURN || key == DRIVER_NO_MORE_KEYS)
            return key == KEY_RETURN || *size > 0 ? source->piped : NULL;
        if (key == DRIVER_NO_KEY && !idle(source->bus))
            break;
        if (key != DRIVER_NO_KEY && *size < sizeof source->piped)
            source->piped[(*size)++] = (char)key;
    }
    return NULL;
}

/* A running program reads its keys from the same bytes, so nothing can be read ahead to convert. */
static const char *read_piped(line_input *source, size_t *size)
{
    const char *text = read_piped_bytes(source, size);
    if (!text || source->after_first)
        return text;
    source->after_first = true;
    size_t mark_size;
    source->is_wide_text =
        encoding_detect((const uint8_t *)text, *size, &mark_size) != ENCODING_BYTES;
    *size -= mark_size;
    return source->is_wide_text ? NULL : text + mark_size;
}

const char *line_input_read(line_input *source, size_t *size)
{
    return source->editor ? read_typed(source, size) : read_piped(source, size);
}
