#include "drivers/setup.h"

#include <stdlib.h>
#include <string.h>

#include "input/unicode.h"
#include "util/error.h"

static bool replace_text(char **place, const char *text, msx_error *error)
{
    char *copy = strdup(text);
    if (!copy)
        return error_set(error, "out of memory");
    free(*place);
    *place = copy;
    return true;
}

bool setup_add_device(bus_setup *setup, const char *name, uint64_t line, msx_error *error)
{
    if (setup->device_count == MSXBUS_MAX_DEVICES)
        return error_set(error, "the bus holds at most %d devices", MSXBUS_MAX_DEVICES);
    if (setup->devices[0].name)
        setup->device_count++;
    setup_device *device = &setup->devices[setup->device_count - 1];
    device->line = line;
    return replace_text(&device->name, name, error);
}

bool setup_set_option(setup_device *device, const char *key, const char *value, uint64_t line,
                      msx_error *error)
{
    size_t index = 0;
    while (index < device->option_count && strcmp(device->options[index].key, key) != 0)
        index++;
    if (index == SETUP_MAX_OPTIONS)
        return error_set(error, "a device takes at most %d options", SETUP_MAX_OPTIONS);
    if (index == device->option_count)
        device->option_count++;
    setup_option *option = &device->options[index];
    option->line = line;
    return replace_text(&option->key, key, error) && replace_text(&option->value, value, error);
}

bool setup_plan_loops(bus_setup *setup, unsigned loops, msx_ticks *length, msx_error *error)
{
    enum { FADE_SECONDS = 5 };
    msx_ticks loop = setup->loop_length;
    if (loop && loops) {
        if (loops - 1 > (MSX_NEVER / 2 - *length) / loop)
            return error_set(error, "so many loops last too long to count; ask for fewer");
        setup->fade_start = *length + (loops - 1) * loop;
        setup->fade_length = FADE_SECONDS * setup->tick_rate;
        *length = setup->fade_start + setup->fade_length;
    }
    setup->loop_start = loop < *length ? *length - loop : 0;
    return true;
}

/* Returns the new end. The title and the author each get half of the room. */
static char *add_to_heading(char *end, const char *text)
{
    const char *limit = end + SONG_HEADING_SIZE / 2 - sizeof " - " - UTF8_LONGEST;
    while (*text && end <= limit) {
        unicode_character next = utf8_decode(text, strnlen(text, UTF8_LONGEST));
        end += utf8_encode(unicode_is_control(next.code) ? ' ' : next.code, end);
        text += next.size;
    }
    *end = '\0';
    return end;
}

void song_tags_heading(const song_tags *tags, char heading[SONG_HEADING_SIZE])
{
    const char *author = song_tags_get(tags, TAG_AUTHOR);
    char *end = add_to_heading(heading, song_tags_get(tags, TAG_TITLE));
    if (*heading && *author)
        add_to_heading(add_to_heading(end, " - "), author);
}

void setup_free(bus_setup *setup)
{
    for (size_t i = 0; i < setup->device_count; i++) {
        setup_device *device = &setup->devices[i];
        free(device->name);
        for (size_t j = 0; j < device->option_count; j++) {
            free(device->options[j].key);
            free(device->options[j].value);
        }
    }
}
