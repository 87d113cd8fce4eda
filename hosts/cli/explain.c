#include "hosts/cli/explain.h"

#include <string.h>

#include "hosts/player/crystal.h"

enum { WORDS_SIZE = 400 };

static bool decodes(const msxbus_device *device, uint8_t port)
{
    size_t count;
    const msx_port *ports =
        msxbus_device_plugin(device)->ports(msxbus_device_instance(device), &count);
    for (size_t i = 0; i < count; i++)
        if (ports[i].number == port)
            return true;
    return false;
}

static void ask_device(const msxbus *bus, const msxbus_device *device, const msxbus_event *event,
                       char words[WORDS_SIZE])
{
    const msx_explain_at_speed_extension *scaled =
        msxbus_device_extension(device, MSX_EXTENSION_EXPLAIN_AT_SPEED);
    const msx_explain_extension *plain = msxbus_device_extension(device, MSX_EXTENSION_EXPLAIN);
    const msx_instance *instance = msxbus_device_instance(device);
    bool written = event->kind == MSXBUS_OUT;
    if (scaled)
        scaled->explain(instance, crystal_speed(bus, device), written, event->port, event->value,
                        words, WORDS_SIZE);
    else if (plain)
        plain->explain(instance, written, event->port, event->value, words, WORDS_SIZE);
}

static void put_into_words(const msxbus *bus, const msxbus_event *event, char words[WORDS_SIZE])
{
    const msx_port *port = msxbus_port(bus, event->port);
    snprintf(words, WORDS_SIZE, "%s", port ? port->name : "no device has this port");
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        const msxbus_device *device = msxbus_device_at(bus, i);
        if (decodes(device, event->port))
            ask_device(bus, device, event, words);
    }
}

void explain_event(void *context, const msxbus_event *event)
{
    program_io *io = context;
    double seconds = (double)event->time / (double)msxbus_tick_rate(io->bus);
    char words[WORDS_SIZE], line[WORDS_SIZE + 64];
    if (event->kind == MSXBUS_RESET) {
        snprintf(line, sizeof line, "%11.6f  reset\n", seconds);
    } else {
        put_into_words(io->bus, event, words);
        snprintf(line, sizeof line, "%11.6f  %-3s %02X %02X  %s\n", seconds,
                 event->kind == MSXBUS_OUT ? "out" : "in", event->port, event->value, words);
    }
    if (io->screen.line_open)
        program_io_print(io, "\n", 1);
    program_io_print(io, line, strlen(line));
}
