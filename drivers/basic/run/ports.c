/* OUT, INP and WAIT. */
#include "drivers/basic/run/machine.h"

/* Far longer than any timer's period, and than a search through all of the sample memory. */
enum { STEADY_PATIENCE_MS = 1000, PATIENCE_MS = 300000 };

/* The access comes at the end of its statement's time. */
static bool reach_access(basic *machine)
{
    machine->changes++;
    if (!settle(machine))
        break_off(machine, machine->statement, machine->files);
    return machine->state == RUNNING;
}

/* A sample's end flag may be minutes away. */
static unsigned foresee(const basic *machine, uint16_t port)
{
    msx_ticks ahead = msxbus_tick_rate(machine->bus) * (PATIENCE_MS / 1000);
    return msxbus_peek_at(machine->bus, port, msxbus_now(machine->bus) + ahead);
}

static void wait_for(basic *machine, uint16_t port, unsigned mask, unsigned flip)
{
    uint64_t start = milliseconds_now(machine), steady_since = start;
    for (unsigned previous = 0; reach_access(machine); spend(machine, COST_POLL)) {
        unsigned read = msxbus_in(machine->bus, port);
        uint64_t now = milliseconds_now(machine);
        if ((read ^ flip) & mask)
            return;
        if (read != previous ||
            (now - steady_since > STEADY_PATIENCE_MS && (foresee(machine, port) ^ flip) & mask))
            steady_since = now;
        previous = read;
        if (now - steady_since > STEADY_PATIENCE_MS || now - start > PATIENCE_MS)
            give_up(machine,
                    "WAIT can never be met: port &H%02X keeps giving &H%02X; check the mask, "
                    "and that the timer is started and not masked",
                    port & 0xFFU, read);
    }
}

basic_error port_access(basic *machine, unsigned token, arguments given, value *result)
{
    uint16_t port;
    unsigned bytes[2] = {0};
    TRY(to_word(machine, given.at, &port));
    for (unsigned i = 1; i < given.count; i++)
        TRY(to_byte(machine, &given.at[i], 0, &bytes[i - 1]));

    if (token == TOKEN_WAIT)
        wait_for(machine, port, bytes[0], bytes[1]);
    else if (!reach_access(machine))
        return BASIC_OK;
    else if (token == TOKEN_OUT)
        msxbus_out(machine->bus, port, (uint8_t)bytes[0]);
    else
        *result = integer_value(msxbus_in(machine->bus, port));
    return BASIC_OK;
}
