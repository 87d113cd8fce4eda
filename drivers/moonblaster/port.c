#include "drivers/moonblaster/port.h"

enum { MEMORY_ACCESS = 1, ADDRESS_HIGH = MB_WAVE + 3, ADDRESS_MIDDLE, ADDRESS_LOW, MEMORY_DATA };
enum { FIRST_TONE = MB_WAVE + 0x08, LAST_TONE = MB_WAVE + 0x1F };

/* In cycles. The original takes about 15 microseconds for an access, and BUSY allows the next two.
 * A header loads in 10,000, within 4%. */
enum { USUAL_PACE = 508, FASTEST_PACE = 88, UPLOAD_PACE = 32, HEADER_LOAD = 10500 };

/* A row of 24 notes takes no longer than this many accesses. */
enum { BUSIEST_TICK = 660 };

void mb_port_start(mb_port *port, msxbus *bus, unsigned rate, msx_ticks end)
{
    unsigned pace = rate * MB_TIMER_STEP / BUSIEST_TICK;
    pace = pace < FASTEST_PACE ? FASTEST_PACE : pace > USUAL_PACE ? USUAL_PACE : pace;
    *port = (mb_port){.bus = bus, .end = end, .pace = pace};
}

void mb_port_wait_until(mb_port *port, msx_ticks time)
{
    if (port->has_stopped || time <= port->now)
        return;
    msx_ticks reached = time < port->end ? time : port->end;
    port->has_stopped =
        (port->bus && !msxbus_advance(port->bus, reached - port->now)) || reached < time;
    port->now = reached;
}

void mb_port_wait_for_load(mb_port *port)
{
    mb_port_wait_until(port, port->loaded_at);
}

static void out(mb_port *port, unsigned address, unsigned value, unsigned pause)
{
    if (port->bus && !port->has_stopped)
        msxbus_out(port->bus, (uint16_t)address, (uint8_t)value);
    mb_port_wait_until(port, port->now + pause);
}

/* Returns the data port. */
static unsigned select_register(mb_port *port, unsigned reg)
{
    static const uint8_t addresses[] = {0xC4, 0xC6, 0x7E};
    out(port, addresses[reg >> 8], reg, port->pace);
    return addresses[reg >> 8] + 1U;
}

msx_ticks mb_port_write(mb_port *port, unsigned reg, unsigned value)
{
    unsigned data_port = select_register(port, reg);
    msx_ticks time = port->now;
    out(port, data_port, value, port->pace);
    port->written[reg] = (uint8_t)value;
    if (reg >= FIRST_TONE && reg <= LAST_TONE)
        port->loaded_at = time + HEADER_LOAD;
    return time;
}

void mb_port_change(mb_port *port, unsigned reg, unsigned kept, unsigned added)
{
    mb_port_write(port, reg, (port->written[reg] & kept) | added);
}

void mb_port_upload(mb_port *port, uint32_t address, const uint8_t *bytes, size_t count)
{
    mb_port_write(port, MB_MEMORY_MODE, MB_HEADERS_IN_RAM | MEMORY_ACCESS);
    mb_port_write(port, ADDRESS_HIGH, address >> 16);
    mb_port_write(port, ADDRESS_MIDDLE, address >> 8);
    mb_port_write(port, ADDRESS_LOW, address);
    unsigned data_port = select_register(port, MEMORY_DATA);
    for (size_t i = 0; i < count; i++)
        out(port, data_port, bytes[i], UPLOAD_PACE);
}
