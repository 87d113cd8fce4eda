#include "drivers/trace/mismatch.h"

#include <inttypes.h>

#include "util/error.h"

static void append_time(msx_error *to, const msxbus *bus)
{
    uint64_t now = msxbus_now(bus), rate = msxbus_tick_rate(bus);
    error_append(to, " at tick %" PRIu64 " (%" PRIu64 ".%06" PRIu64 " s): ", now, now / rate,
                 now % rate * 1000000 / rate);
}

static void append_bit_names(msx_error *to, const msx_port *port, unsigned value)
{
    if (!port || !port->status_bits)
        return;
    bool any = false;
    for (int bit = 7; bit >= 0; bit--) {
        if (!(value >> bit & 1))
            continue;
        error_append(to, any ? " " : " (");
        if (port->status_bits[bit])
            error_append(to, "%s", port->status_bits[bit]);
        else
            error_append(to, "bit%d", bit);
        any = true;
    }
    error_append(to, any ? ")" : " (no flags)");
}

void trace_describe_mismatch(const trace_parser *parser, const msxbus *bus, uint8_t actual,
                             msx_error *description)
{
    const trace_step *step = &parser->step;
    description->text[0] = '\0';
    if (step->kind == TRACE_CHECK_IRQ) {
        error_append(description, "irq");
        append_time(description, bus);
        error_append(description, "wanted %d, got %d", step->value, actual);
        return;
    }
    const msx_port *port = msxbus_port(bus, step->port);
    error_append(description, "in %02X", step->port);
    if (step->index > 0 || parser->inside_line)
        error_append(description, ", read %u,", step->index + 1);
    append_time(description, bus);
    error_append(description, "wanted %02X", step->value);
    if (step->mask != UINT8_MAX)
        error_append(description, "/%02X", step->mask);
    append_bit_names(description, port, step->value & step->mask);
    error_append(description, ", got %02X", actual);
    append_bit_names(description, port, actual);
    if (!port)
        error_append(description, "; no device has this port");
}
